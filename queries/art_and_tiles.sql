-- The joint distribution of art and tiles
--
-- The number of tilings of one order for each art and number of tiles, from the stored counts.
--
-- :n (order, such as 5) The order.

SELECT art, tiles, sum(objects) AS tilings
FROM tiling_counts
WHERE n = :n
GROUP BY art, tiles
ORDER BY art, tiles
-- Not a limit: it stops with an error, where an answer would otherwise be empty or partial.
LIMIT coalesce(
  (SELECT -1 FROM coverage WHERE n = :n AND path IS NULL),
  json_extract('{}', 'Not a built order. Run: catalogue build ' || :n)
);
