-- One orbit of DTS⁻¹∘DTR
--
-- The extensions that the map visits before it returns, each with its DTR tiling, which is the DTS tiling of
-- the next. Over the zigzag, each row's mad is the next row's inv.
--
-- :extension (extension, such as E20) Where to start.

WITH RECURSIVE walk (start, id, step) AS (
  SELECT e.id, e.id, 0 FROM linear_extension AS e WHERE e.id = CAST(substr(:extension, 2) AS INTEGER)
  UNION ALL
  SELECT walk.start, dts.source_id, walk.step + 1
  FROM walk
  JOIN edge AS dtr ON dtr.source_id = walk.id AND dtr.bijection = 'dtr'
  JOIN edge AS dts ON dts.target_id = dtr.target_id AND dts.bijection = 'dts'
  WHERE dts.source_id != walk.start
)
SELECT walk.step, 'E' || c.id AS extension, c.sigma, c.inv, c.mad, 'T' || c.dtr_id AS dtr
FROM walk CROSS JOIN correspondence AS c ON c.id = walk.id
ORDER BY walk.step
-- Not a limit: it stops with an error, where an answer would otherwise be empty or partial.
LIMIT coalesce(
  (SELECT -1 FROM linear_extension WHERE id = CAST(substr(:extension, 2) AS INTEGER) AND 'E' || id = :extension),
  json_extract('{}', 'Not the label of a built extension: ' || :extension)
);
