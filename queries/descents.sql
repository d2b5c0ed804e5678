-- dis against descents
--
-- For each power of z, the tilings over λ with that dis and the extensions with that many descents.
-- By Theorem 1.2 they are equal. Over the zigzag they are the Eulerian numbers.
--
-- :path (lower path, such as UDUUDUDD) The lower path λ.

SELECT power, sum(is_tiling) AS tilings, sum(NOT is_tiling) AS extensions
FROM (
  SELECT t.dis AS power, 1 AS is_tiling FROM tiling AS t WHERE t.lower_path = :path
  UNION ALL
  SELECT e.des, 0 FROM linear_extension AS e WHERE e.path = :path
)
GROUP BY power
ORDER BY power
-- Not a limit: it stops with an error, where an answer would otherwise be empty or partial.
LIMIT coalesce(
  (SELECT -1 FROM dyck_path AS p JOIN coverage AS c ON c.n = p.n AND coalesce(c.path, p.word) = p.word
   WHERE p.word = :path),
  json_extract('{}', 'Not the word of a built path. Run: catalogue build --path ' || :path)
);
