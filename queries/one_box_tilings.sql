-- One-box tilings
--
-- The tilings over λ whose tiles are all single boxes, one for each upper path, with the preorder words that DTS
-- and DTR send to them. Over the zigzag those are the words that avoid 231 (Theorem 5.1, as corrected).
--
-- :path (lower path, such as UDUDUDUD) The lower path λ.

SELECT 'T' || t.id AS label, t.upper_path, t.area, by_dts.preorder AS dts_preorder, by_dtr.preorder AS dtr_preorder
FROM tiling AS t
JOIN edge AS dts ON dts.target_id = t.id AND dts.bijection = 'dts'
JOIN linear_extension AS by_dts ON by_dts.id = dts.source_id
JOIN edge AS dtr ON dtr.target_id = t.id AND dtr.bijection = 'dtr'
JOIN linear_extension AS by_dtr ON by_dtr.id = dtr.source_id
WHERE t.lower_path = :path AND t.tiles = t.area
ORDER BY t.id
-- Not a limit: it stops with an error, where an answer would otherwise be empty or partial.
LIMIT coalesce(
  (SELECT -1 FROM dyck_path AS p JOIN coverage AS c ON c.n = p.n AND coalesce(c.path, p.word) = p.word
   WHERE p.word = :path),
  json_extract('{}', 'Not the word of a built path. Run: catalogue build --path ' || :path)
);
