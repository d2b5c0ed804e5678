-- The cycles of DTS⁻¹∘DTR
--
-- A row for each cycle on the extensions of λ, with its least extension, from which `orbit` lists the others.
-- Over the zigzag this is the map of §6 that carries mad to inv. From order 4 on it is not an involution.
--
-- :path (lower path, such as UDUDUDUD) The lower path λ.

WITH RECURSIVE walk (start, id, steps) AS (
  SELECT e.id, e.id, 0 FROM linear_extension AS e WHERE e.path = :path
  UNION ALL
  SELECT walk.start, dts.source_id, walk.steps + 1
  FROM walk
  JOIN edge AS dtr ON dtr.source_id = walk.id AND dtr.bijection = 'dtr'
  JOIN edge AS dts ON dts.target_id = dtr.target_id AND dts.bijection = 'dts'
  -- A walk ends when it meets a smaller id, so only the least of a cycle goes all the way round.
  WHERE walk.steps = 0 OR walk.id > walk.start
)
SELECT walk.steps AS length, 'E' || e.id AS extension, e.sigma
FROM walk JOIN linear_extension AS e ON e.id = walk.start
WHERE walk.steps > 0 AND walk.id = walk.start
ORDER BY walk.steps DESC, e.id
-- Not a limit: it stops with an error, where an answer would otherwise be empty or partial.
LIMIT coalesce(
  (SELECT -1 FROM dyck_path AS p JOIN coverage AS c ON c.n = p.n AND coalesce(c.path, p.word) = p.word
   WHERE p.word = :path),
  json_extract('{}', 'Not the word of a built path. Run: catalogue build --path ' || :path)
);
