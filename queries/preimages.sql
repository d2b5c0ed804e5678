-- Where a tiling comes from
--
-- The extension that DTS sends to a tiling and the one that DTR does, each with its matching.
--
-- :tiling (tiling, such as T58) The tiling.

SELECT edge.bijection, 'E' || c.id AS extension, c.sigma, c.growth, c.inv, c.des,
  'M' || c.matching_id AS matching, c.pairs
FROM edge CROSS JOIN correspondence AS c ON c.id = edge.source_id
WHERE edge.target_id = CAST(substr(:tiling, 2) AS INTEGER) AND edge.bijection IN ('dts', 'dtr')
ORDER BY edge.bijection DESC
-- Not a limit: it stops with an error, where an answer would otherwise be empty or partial.
LIMIT coalesce(
  (SELECT -1 FROM tiling WHERE id = CAST(substr(:tiling, 2) AS INTEGER) AND 'T' || id = :tiling),
  json_extract('{}', 'Not the label of a built tiling: ' || :tiling)
);
