-- Crossings and nestings are symmetric
--
-- The number of matchings of one order with given crossings and nestings, and the number with the two exchanged.
--
-- :n (order, such as 5) The order.

WITH joint AS (
  SELECT crossings, nestings, sum(objects) AS matchings FROM matching_counts WHERE n = :n GROUP BY crossings, nestings
)
SELECT a.crossings, a.nestings, a.matchings, coalesce(b.matchings, 0) AS exchanged
FROM joint AS a LEFT JOIN joint AS b ON b.crossings = a.nestings AND b.nestings = a.crossings
ORDER BY a.crossings, a.nestings
-- Not a limit: it stops with an error, where an answer would otherwise be empty or partial.
LIMIT coalesce(
  (SELECT -1 FROM coverage WHERE n = :n AND path IS NULL),
  json_extract('{}', 'Not a built order. Run: catalogue build ' || :n)
);
