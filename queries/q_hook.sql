-- The q-hook distribution
--
-- For each power of q, the tilings over λ with that art and the extensions with that many inversions.
-- By Theorem 1.1 both are the coefficients of [n]! / ∏ [|c|], over the chords c of λ.
--
-- :path (lower path, such as UDUUDUDD) The lower path λ.

SELECT power, sum(is_tiling) AS tilings, sum(NOT is_tiling) AS extensions
FROM (
  SELECT t.art AS power, 1 AS is_tiling FROM tiling AS t WHERE t.lower_path = :path
  UNION ALL
  SELECT e.inv, 0 FROM linear_extension AS e WHERE e.path = :path
)
GROUP BY power
ORDER BY power
-- Not a limit: it stops with an error, where an answer would otherwise be empty or partial.
LIMIT coalesce(
  (SELECT -1 FROM dyck_path AS p JOIN coverage AS c ON c.n = p.n AND coalesce(c.path, p.word) = p.word
   WHERE p.word = :path),
  json_extract('{}', 'Not the word of a built path. Run: catalogue build --path ' || :path)
);
