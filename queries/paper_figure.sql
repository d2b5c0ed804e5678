-- The paper's figure, for any path
--
-- A row for each column of the paper's figure of the objects over UDUUDUDD, in the same order: σ, the ends of the
-- chords by label, the growth sequence, the matching, both tilings, and the statistics that they share.
--
-- :path (lower path, such as UDUUDUDD) The lower path λ.

SELECT
  'E' || c.id AS extension,
  c.preorder,
  c.sigma,
  (SELECT json_group_array(k.left_step) FROM json_each(c.sigma) AS s
   CROSS JOIN chord AS k ON k.path = c.path AND k.position = s.value) AS left_endpoints,
  (SELECT json_group_array(k.right_step) FROM json_each(c.sigma) AS s
   CROSS JOIN chord AS k ON k.path = c.path AND k.position = s.value) AS right_endpoints,
  c.growth,
  c.pairs AS matching,
  c.min_word,
  c.path || '/' || c.dtr_upper_path || ':' || c.dtr_labels AS dtr,
  c.path || '/' || c.dts_upper_path || ':' || c.dts_labels AS dts,
  c.des, c.dtr_dis,
  c.inv, c.dts_art,
  c.nestings, c.dts_tiles
FROM correspondence AS c
WHERE c.path = :path
-- By preorder word. Its entries become letters, because as text 10 would come before 2.
ORDER BY (SELECT group_concat(char(64 + value), '') FROM json_each(c.preorder))
-- Not a limit: it stops with an error, where an answer would otherwise be empty or partial.
LIMIT coalesce(
  (SELECT -1 FROM dyck_path AS p JOIN coverage AS c ON c.n = p.n AND coalesce(c.path, p.word) = p.word
   WHERE p.word = :path),
  json_extract('{}', 'Not the word of a built path. Run: catalogue build --path ' || :path)
);
