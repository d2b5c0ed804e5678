-- Tilings with given statistics
--
-- The tilings of one order that have a given art and a given number of tiles.
--
-- :n (order, such as 5) The order.
-- :art (integer, such as 4) (area + tiles) / 2.
-- :tiles (integer, such as 2) The number of tiles.

SELECT 'T' || t.id AS label, t.lower_path, t.upper_path, t.labels, t.area, t.tiles, t.art, t.dis
FROM tiling AS t
WHERE t.n = :n AND t.art = :art AND t.tiles = :tiles
ORDER BY t.id
-- Not a limit: it stops with an error, where an answer would otherwise be empty or partial.
LIMIT coalesce(
  (SELECT -1 FROM coverage WHERE n = :n AND path IS NULL),
  json_extract('{}', 'Not a built order. Run: catalogue build ' || :n)
);
