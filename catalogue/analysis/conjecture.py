"""Conjecture 1.3: the distribution of tiles over a lower path depends only on its unordered tree.

docs/conjecture.md sets out the reduction that `_commuting_orders` rests on.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from flint import fmpz_mpoly

from catalogue.analysis.polynomial import Polynomial, from_flint
from catalogue.analysis.transfer import Matrix, Weights, corner, product, tiling_statistics
from catalogue.combinatorics import limits
from catalogue.combinatorics.path import DyckPath
from catalogue.errors import CatalogueError, InputError
from catalogue.progress import Progress, silent

MAX_ORDER = 160
MAX_VISITED_ORDER = 12  # where each path's polynomial has to be computed
_QUICK_ORDER = 5  # visited in no time


class Counterexample(NamedTuple):
    """Two paths with the same unordered tree, and their different polynomials."""

    paths: tuple[DyckPath, DyckPath]
    polynomials: tuple[Polynomial, Polynomial]

    def __str__(self) -> str:
        return " but ".join(f"{path} has {p}" for path, p in zip(self.paths, self.polynomials, strict=True))


@dataclass(frozen=True)
class ConjectureRow:
    """The verdict on one order, with its numbers of paths and of unordered trees."""

    order: int
    paths: int
    classes: int
    method: Literal["commutation", "every path"]
    counterexample: Counterexample | None


def check_conjecture(
    order: int, statistic: str | Sequence[str] = "tiles", progress: Progress = silent
) -> Iterator[ConjectureRow]:
    """Test whether paths with the same unordered tree have the same distribution of a statistic.

    It is one of area, tiles, art and dis, or several jointly. A row comes as each order from 0 is
    settled, and a row with a counterexample is the last.

    >>> list(check_conjecture(12))[-1]
    ConjectureRow(order=12, paths=208012, classes=12486, method='commutation', counterexample=None)
    >>> list(check_conjecture(12, "area"))[-1].counterexample.paths
    (DyckPath.parse('UDUDUUDD'), DyckPath.parse('UDUUDDUD'))
    """
    order, names = limits.order(order, MAX_ORDER), tiling_statistics(statistic)
    weights = Weights(names)
    # The reduction needs a root's label to weigh the same on trees of all sizes.
    reducible = weights.label.is_one()
    too_many = order > MAX_VISITED_ORDER and not reducible
    if too_many and not any(_visit(n, weights, silent) for n in range(_QUICK_ORDER + 1)):
        raise InputError(
            f"Order {order} is past the limit of {MAX_VISITED_ORDER} for {', '.join(names)}, "
            "which takes a computation for every path."
        )
    return _rows(order, weights, reducible, progress)


def _rows(order: int, weights: Weights, reducible: bool, progress: Progress) -> Iterator[ConjectureRow]:
    classes = unordered_trees(order)
    unsettled = 0
    for n in _commuting_orders(order, weights, progress) if reducible else ():
        yield ConjectureRow(n, DyckPath.count(n), classes[n], "commutation", None)
        unsettled = n + 1
    # Matrices that do not commute refute nothing: only two paths can do that.
    for n in range(unsettled, order + 1):
        if n > MAX_VISITED_ORDER:
            raise CatalogueError(
                f"Order {n} is undecided: the matrices do not commute, and it is past the limit of "
                f"{MAX_VISITED_ORDER} for computing every path."
            )
        found = _visit(n, weights, progress)
        yield ConjectureRow(n, DyckPath.count(n), classes[n], "every path", found)
        if found:
            return


def _commuting_orders(order: int, weights: Weights, progress: Progress) -> Iterator[int]:
    """The orders that commutation settles, until it fails.

    L is the matrix of one chord, and W(F) that of a chord around F. Order k + 2 is settled once, for
    this k and all smaller ones, W(L^k) commutes with L in the entries i + j <= order - k - 2.
    """
    yield from range(min(order, 1) + 1)  # There is one path.
    identity: Matrix = [{i: weights.one} for i in range(2 * order)]
    # sL - c, for any scalars s != 0 and c, serves as well as L. These leave two terms in each entry.
    scale = weights.one if weights.box.is_one() else 1 - weights.box**2
    single = _around(identity, weights, 2 * order - 1)
    chord = [{j: scale * entry for j, entry in row.items()} for row in single[:order]]
    for i, row in enumerate(chord):
        row[i] -= 1 + weights.box

    power = identity
    for k in range(order - 1):
        progress(f"Order {k + 2}", k, order - 1)
        reach = order - k - 2
        if not _commute(_around(power, weights, reach + 1), chord, reach):
            return
        yield k + 2
        power = product(power[: reach + 1], chord, _within(reach))


def _around(forest: Matrix, weights: Weights, reach: int) -> Matrix:
    """W(F) in the entries i + j <= reach, which take no other entries of F."""
    up, down, last = weights.up(reach + 1), weights.down(reach + 1), _within(reach)
    # A row at a time, here and below, as whole products would double the memory.
    inside = (
        product(product([row], forest, _within(last(i))), down, _within(last(i)))[0]
        for i, row in enumerate(up)
    )
    return weights.labelled(inside, 0, last)


def _commute(tree: Matrix, chord: Matrix, reach: int) -> bool:
    """Whether the two products agree in the entries i + j <= reach."""
    for i in range(reach + 1):
        (before,) = product([tree[i]], chord, _within(reach - i))
        (after,) = product([chord[i]], tree, _within(reach - i))
        if any(before.get(j, 0) != after.get(j, 0) for j in before | after):
            return False
    return True


def _within(reach: int) -> Callable[[int], int]:
    """The last column of each row i, among the entries i + j <= reach."""
    return lambda i: reach - i


def _visit(n: int, weights: Weights, progress: Progress) -> Counterexample | None:
    """Compare the polynomial of each path of order n with that of the first path in its class."""
    first: dict[str, tuple[DyckPath, fmpz_mpoly]] = {}
    total = DyckPath.count(n)
    for done, path in enumerate(DyckPath.all(n)):
        progress(f"Order {n}", done, total)
        polynomial = corner(path, weights)
        other, expected = first.setdefault(path.tree, (path, polynomial))
        if polynomial != expected:
            return Counterexample((other, path), (from_flint(expected), from_flint(polynomial)))
    return None


def unordered_trees(order: int) -> list[int]:
    """The numbers of unordered rooted trees with 0, 1, ..., `order` edges (OEIS A000081)."""
    counts, weighted = [1], [0]
    for n in range(1, order + 1):  # A forest is a multiset of trees: the Euler transform.
        weighted.append(sum(d * counts[d - 1] for d in range(1, n + 1) if n % d == 0))
        counts.append(sum(weighted[k] * counts[n - k] for k in range(1, n + 1)) // n)
    return counts
