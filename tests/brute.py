"""The objects straight from their definitions. Nothing here imports the package."""

from functools import cache
from itertools import accumulate, combinations, pairwise, permutations, product


def heights(word):
    return list(accumulate((1 if step == "U" else -1 for step in word), initial=0))


@cache
def dyck_words(n):
    """In lexicographic order, D before U."""
    words = map("".join, product("DU", repeat=2 * n))
    return [word for word in words if min(heights(word)) == 0 == heights(word)[-1]]


def chords(word):
    """(up step, down step), by left end."""
    h = heights(word)
    return [(x, h.index(h[x - 1], x)) for x in range(1, len(h)) if h[x] > h[x - 1]]


def linear_extensions(word):
    ends = chords(word)
    for sigma in permutations(range(1, len(ends) + 1)):
        inside_first = (ends[b - 1][0] < ends[a - 1][0] < ends[b - 1][1] for a, b in combinations(sigma, 2))
        if not any(inside_first):
            yield sigma


def matchings(points):
    if not points:
        yield ()
    for partner in points[1:]:
        for rest in matchings([point for point in points[1:] if point != partner]):
            yield ((points[0], partner), *rest)


def inv(word):
    return sum(a > b for a, b in combinations(word, 2))


def descents(word):
    return [i for i, (a, b) in enumerate(pairwise(word), 1) if a > b]


def boxes(lower, upper):
    """Each box between two paths, as the column and the height of its lower corner."""
    columns = enumerate(zip(heights(lower), heights(upper), strict=True))
    return {(x, y) for x, (low, high) in columns for y in range(low, high, 2)}


def _dyck_tiles(start, free):
    """The ribbons from `start` rightward that end at its height and never go below it."""
    pending = [(start,)]
    while pending:
        ribbon = pending.pop()
        x, y = ribbon[-1]
        if y == start[1]:
            yield ribbon
        pending += [(*ribbon, box) for box in ((x + 1, y + 1), (x + 1, y - 1)) if box in free and box[1] >= start[1]]


def _may_cover(top, bottom):
    covers = any(x == column and y > height for x, y in top for column, height in bottom)
    return not covers or (bottom[0][0] <= top[0][0] and top[-1][0] <= bottom[-1][0])


def _covers(free, placed):
    if not free:
        yield placed
        return
    for tile in _dyck_tiles(min(free), free):
        if all(_may_cover(tile, other) and _may_cover(other, tile) for other in placed):
            yield from _covers(free - set(tile), (*placed, tile))


@cache
def tilings(n):
    """Every cover-inclusive Dyck tiling as (lower, upper, tiles), by exact cover."""
    return [
        (lower, upper, tiles)
        for lower, upper in product(dyck_words(n), repeat=2)
        if all(low <= high for low, high in zip(heights(lower), heights(upper), strict=True))
        for tiles in _covers(boxes(lower, upper), ())
    ]


def tiling_statistics(lower, upper, tiles):
    area = sum(map(len, tiles))
    dis = sum(a != b for a, b in zip(lower, upper, strict=True)) // 2
    return {"area": area, "tiles": len(tiles), "art": (area + len(tiles)) // 2, "dis": dis}
