-- A row of the inverse of Kenyon and Wilson's matrix
--
-- For each upper path μ above λ, the number of tilings of λ/μ with the sign (−1)^area. That is the entry (λ, μ) of
-- the inverse of their matrix (arXiv:1007.2006), whose other entries are 0.
--
-- :path (lower path, such as UDUUDUDD) The lower path λ.

SELECT t.upper_path, t.area, count(*) * (1 - 2 * (t.area % 2)) AS entry
FROM tiling AS t
WHERE t.lower_path = :path
GROUP BY t.upper_path, t.area
ORDER BY t.upper_path
-- Not a limit: it stops with an error, where an answer would otherwise be empty or partial.
LIMIT coalesce(
  (SELECT -1 FROM dyck_path AS p JOIN coverage AS c ON c.n = p.n AND coalesce(c.path, p.word) = p.word
   WHERE p.word = :path),
  json_extract('{}', 'Not the word of a built path. Run: catalogue build --path ' || :path)
);
