-- Where DTS and DTR agree
--
-- The extensions of λ that both bijections send to the same tiling.
--
-- :path (lower path, such as UDUUDUDD) The lower path λ.

SELECT 'E' || c.id AS extension, c.sigma, c.growth, 'T' || c.dts_id AS tiling,
  c.dts_upper_path AS upper_path, c.dts_labels AS labels, c.inv, c.des
FROM correspondence AS c
WHERE c.path = :path AND c.dts_id = c.dtr_id
ORDER BY c.id
-- Not a limit: it stops with an error, where an answer would otherwise be empty or partial.
LIMIT coalesce(
  (SELECT -1 FROM dyck_path AS p JOIN coverage AS c ON c.n = p.n AND coalesce(c.path, p.word) = p.word
   WHERE p.word = :path),
  json_extract('{}', 'Not the word of a built path. Run: catalogue build --path ' || :path)
);
