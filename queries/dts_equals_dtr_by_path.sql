-- How often DTS and DTR agree
--
-- For each lower path of one order, the number of extensions that both bijections send to the same tiling.
--
-- :n (order, such as 5) The order.

WITH agreeing AS (
  SELECT e.path, count(*) AS agree
  FROM edge CROSS JOIN linear_extension AS e ON e.id = edge.source_id
  -- DTS keeps the id, so DTR agrees with it where it does too. The ids of an order are consecutive.
  WHERE edge.bijection = 'dtr' AND edge.target_id = edge.source_id
    AND edge.source_id >= (SELECT coalesce(sum(objects), 0) FROM coverage WHERE n < :n)
    AND edge.source_id < (SELECT sum(objects) FROM coverage WHERE n <= :n)
  GROUP BY e.path
)
SELECT p.word AS path, p.extensions, coalesce(a.agree, 0) AS agree
FROM dyck_path AS p LEFT JOIN agreeing AS a ON a.path = p.word
WHERE p.n = :n
ORDER BY p.id
-- Not a limit: it stops with an error, where an answer would otherwise be empty or partial.
LIMIT coalesce(
  (SELECT -1 FROM coverage WHERE n = :n AND path IS NULL),
  json_extract('{}', 'Not a built order. Run: catalogue build ' || :n)
);
