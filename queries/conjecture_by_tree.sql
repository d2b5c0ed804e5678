-- The conjecture, by tree class
--
-- Conjecture 1.3 says that paths with the same unordered tree have the same distribution of tiles. Here is a row
-- for each tree and distribution, as pairs [tiles, tilings]. The conjecture holds where `distributions` is 1.
--
-- :n (order, such as 5) The order.

WITH per_path AS MATERIALIZED (
  SELECT p.tree, (
    SELECT json_group_array(json_array(tiles, tilings)) FROM (
      SELECT t.tiles, count(*) AS tilings FROM tiling AS t WHERE t.lower_path = p.word GROUP BY t.tiles ORDER BY t.tiles
    )
  ) AS distribution
  FROM dyck_path AS p
  WHERE p.n = :n
)
SELECT tree, count(*) AS paths, count(*) OVER (PARTITION BY tree) AS distributions, distribution
FROM per_path
GROUP BY tree, distribution
ORDER BY tree, distribution
-- Not a limit: it stops with an error, where an answer would otherwise be empty or partial.
LIMIT coalesce(
  (SELECT -1 FROM coverage WHERE n = :n AND path IS NULL),
  json_extract('{}', 'Not a built order. Run: catalogue build ' || :n)
);
