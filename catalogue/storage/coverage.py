"""What a catalogue, or one of a user's statistics, is complete for."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple, Self


@dataclass(frozen=True)
class Coverage:
    """Every order through `order`, which is -1 when there is none, and single lower paths beyond it."""

    order: int = -1
    paths: tuple[str, ...] = ()

    @classmethod
    def _from_rows(cls, rows: Iterable[tuple[int, str | None]]) -> Self:
        rows = list(rows)
        whole = {n for n, path in rows if path is None}
        order = next(n for n in range(len(whole) + 1) if n not in whole) - 1
        paths = (path for _, path in rows if isinstance(path, str) and len(path) > 2 * order)
        return cls(order, tuple(sorted(paths, key=lambda word: (len(word), word))))

    def covers(self, n: int, path: str | None = None) -> bool:
        """Whether all of order n is there, or with `path`, all over that lower path."""
        return n <= self.order or path in self.paths

    def __str__(self) -> str:
        parts = [orders(0, self.order)] if self.order >= 0 else []
        if self.paths:
            parts.append(f"the lower path{'s' * (len(self.paths) > 1)} {', '.join(self.paths)}")
        return " and ".join(parts) or "nothing"


class Own(NamedTuple):
    """One of a user's own statistics: a column of its family's table, empty beyond its coverage."""

    family: str
    name: str
    definition: str
    coverage: Coverage


def orders(first: int, last: int) -> str:
    return f"order {first}" if first == last else f"orders {first} to {last}"
