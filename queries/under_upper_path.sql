-- Tiles under an upper path
--
-- The distribution of tiles over all tilings with upper path μ. Its polynomial is ∏ [height of c], over the chords
-- c of μ (Kim, arXiv:1108.5558).
--
-- :upper (path, such as UUDUUDDD) The upper path μ.

SELECT t.tiles, count(*) AS tilings
FROM tiling AS t
WHERE t.upper_path = :upper
GROUP BY t.tiles
ORDER BY t.tiles
-- Not a limit: it stops with an error, where an answer would otherwise be empty or partial.
LIMIT coalesce(
  (SELECT -1 FROM dyck_path AS p JOIN coverage AS c ON c.n = p.n AND c.path IS NULL WHERE p.word = :upper),
  json_extract('{}', 'Not the word of a path in a built order. Run: catalogue build ' || (length(:upper) / 2))
);
