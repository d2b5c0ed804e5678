-- All tilings of a skew shape
--
-- The cover-inclusive Dyck tilings of λ/μ, each with its chord labels (Proposition 4.1).
-- There are none if μ goes below λ.
--
-- :lower (lower path, such as UDUDUDUD) The lower path λ.
-- :upper (upper path, such as UUUUDDDD) The upper path μ, of the same order.

SELECT 'T' || t.id AS label, t.labels, t.area, t.tiles, t.art, t.dis
FROM tiling AS t
WHERE t.lower_path = :lower AND t.upper_path = :upper
ORDER BY t.id
-- Not a limit: it stops with an error, where an answer would otherwise be empty or partial.
LIMIT coalesce(
  (SELECT -1 FROM dyck_path AS p JOIN coverage AS c ON c.n = p.n AND coalesce(c.path, p.word) = p.word
   WHERE p.word = :lower),
  json_extract('{}', 'Not the word of a built path. Run: catalogue build --path ' || :lower)
);
