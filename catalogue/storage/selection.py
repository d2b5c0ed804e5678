"""A question about one family, checked against what the catalogue covers."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from catalogue.combinatorics.extension import LinearExtension
from catalogue.combinatorics.families import PATHS, Family
from catalogue.combinatorics.path import DyckPath
from catalogue.errors import InputError, unknown
from catalogue.storage import coverage
from catalogue.storage.conditions import (
    HIGHEST,
    MAX_VALUES,
    Among,
    Condition,
    OneOf,
    Range,
    Term,
    common,
    merged,
    read,
)
from catalogue.storage.store import Store

Part = tuple[int, str | None]  # a whole order, or one lower path of it


@dataclass(frozen=True)
class Selection:
    """The objects of a family that meet some conditions. The catalogue holds all of them."""

    family: Family
    conditions: tuple[Condition, ...]
    parts: tuple[Part, ...]  # what the question is about
    columns: tuple[str, ...]  # the family's, then the user's statistics that cover the question
    extent: str | None  # which orders the answer covers, if the question left that open
    omissions: tuple[str, ...]  # why the user's other statistics are not among the columns

    @property
    def orders(self) -> list[int]:
        return sorted({n for n, _ in self.parts})


def select(store: Store, family: Family, terms: Iterable[Term], uses: Iterable[str] = ()) -> Selection:
    """Read the conditions, and refuse unless the answer can be complete, in the columns `uses` too."""
    own = store.own(family)
    conditions = [read(family, term, own) for term in terms]
    used = [*uses, *(condition.column for condition in conditions)]
    for name in used:
        if name not in family.columns and name not in own:
            raise unknown(f"a column of {family.everyday}s", name, [*family.columns, *own])

    extent = None
    asked = _orders(family, conditions)
    if asked and asked[-1][1] == HIGHEST:
        # No highest order is named, so the question is about the complete ones.
        store.require(asked[0][0])
        last = store.coverage.order
        extent = f"This covers {coverage.orders(asked[0][0], last)}; higher orders are not built in full."
        asked = common(asked, ((0, last),))
        conditions.append(Among("n", asked))

    parts = []
    for low, high in reversed(asked):
        for n in range(high, low - 1, -1):  # Downward, so that a refusal names the build that settles all.
            for path in [None] if n <= _whole(store, family, used) else _lower_paths(family, conditions, n):
                store.require(n, path, [own[name] for name in used if name in own])
                parts.append((n, path))

    covering = [name for name in own if all(_has(store, family, name, conditions, part) for part in parts)]
    omissions = [f"{name} is left out: it covers only {own[name].coverage}." for name in own if name not in covering]
    return Selection(family, tuple(conditions), tuple(parts), (*family.columns, *covering), extent, tuple(omissions))


def _whole(store: Store, family: Family, used: list[str]) -> int:
    """The last order that is complete in all these columns."""
    own = store.own(family)
    return min([store.coverage.order, *(own[name].coverage.order for name in used if name in own)])


def _has(store: Store, family: Family, name: str, conditions: list[Condition], part: Part) -> bool:
    covers = store.own(family)[name].coverage.covers
    return covers(*part) or all(covers(part[0], path) for path in _lower_paths(family, conditions, part[0]))


def _orders(family: Family, conditions: list[Condition]) -> tuple[Range, ...]:
    """The orders in which an object could meet the conditions."""
    asked: tuple[Range, ...] = ((0, HIGHEST),)
    about: list[str] = []
    for condition in conditions:
        if isinstance(condition, OneOf):
            if condition.negated:
                continue
            ranges = merged((n, n) for n in condition.orders.values())
        elif condition.column == "id":
            ids = common(condition.ranges, ((0, HIGHEST),))
            ranges = merged((family.order_of(a), b if b == HIGHEST else family.order_of(b)) for a, b in ids)
        elif condition.column == "n":
            ranges = condition.ranges
        else:
            continue
        if ranges and ranges[-1][1] < 0:
            raise InputError("The condition on n leaves no order: orders start at 0.")
        if asked and ranges and not common(asked, ranges):
            raise InputError(
                f"No object can meet these conditions: {condition.column} is about {_spelled(ranges)}, "
                f"and {' with '.join(about)} about {_spelled(asked)}."
            )
        asked = common(asked, ranges)
        about.append(condition.column)
    return asked


def _spelled(ranges: tuple[Range, ...]) -> str:
    return ", ".join(f"orders from {a}" if b == HIGHEST else coverage.orders(max(a, 0), b) for a, b in ranges)


def _lower_paths(family: Family, conditions: list[Condition], n: int) -> list[str | None]:
    """The lower paths that the conditions confine order n to, or [None] if they name none."""
    for condition in conditions:
        if isinstance(condition, OneOf) and condition.column == family.base and not condition.negated:
            return [word for word, order in condition.orders.items() if order == n]
    for condition in conditions:
        if condition.column != "id" or isinstance(condition, OneOf):
            continue
        if sum(b - a + 1 for a, b in condition.ranges) <= MAX_VALUES:
            return list(dict.fromkeys(_paths_of_ids(family, condition, n)))
    return [None]


def _paths_of_ids(family: Family, condition: Among, n: int) -> Iterator[str]:
    ids = family.ids(n)
    for low, high in condition.ranges:
        for id in range(max(low, ids.start), min(high + 1, ids.stop)):
            yield (DyckPath.from_id(id) if family is PATHS else LinearExtension.from_id(id).path).word
