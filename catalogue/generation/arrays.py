"""Edits to many short sequences at once, each at a place of its own.

Throughout this layer axis 0 is the position in a sequence and axis 1 is the object, so that every
operation runs along long rows of bytes. Through order 17 an entry is at most 34, and fits in one.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Bytes = NDArray[np.int8]
Numbers = NDArray[np.integer[Any]]


def positions(count: int) -> Bytes:
    """0..count-1 down axis 0, to compare with one place for each object."""
    return np.arange(count, dtype=np.int8)[:, None]


def flags(condition: NDArray[np.bool_]) -> Bytes:
    return condition.view(np.int8)


def blend(condition: NDArray[np.bool_], yes: Bytes, no: Bytes) -> Bytes:
    """`np.where` by arithmetic, which is vectorised and several times faster on bytes."""
    result = yes - no
    result *= flags(condition)
    result += no
    return result


def total(rows: Bytes | NDArray[np.bool_]) -> NDArray[np.int16]:
    """Each object's sum, in 16 bits: an area reaches 136 at order 17, and mad more."""
    return np.add.reduce(rows, axis=0, dtype=np.int16)  # type: ignore[no-any-return]


def pick(rows: Bytes, place: Bytes) -> Bytes:
    """Each object's entry at its place."""
    return np.add.reduce(rows * flags(positions(len(rows)) == place), axis=0, dtype=np.int8)  # type: ignore[no-any-return]


def insert(rows: Bytes, place: Bytes, entry: Bytes | int, copies: int = 1) -> Bytes:
    """Put an entry before position `place`, once or more."""
    x = positions(len(rows))
    result = np.zeros((len(rows) + copies, rows.shape[1]), np.int8)
    result[: len(rows)] = before = rows * flags(x < place)
    result[copies:] += rows - before
    for copy in range(copies):
        result[copy : len(rows) + copy + 1] += flags(positions(len(rows) + 1) == place) * np.int8(entry)
    return result


def delete(rows: Bytes, place: Bytes, count: int = 1) -> Bytes:
    """Take out `count` entries from position `place` on."""
    return blend(positions(len(rows) - count) < place, rows[:-count], rows[count:])


def append(rows: Bytes, entry: Bytes | int) -> Bytes:
    result = np.empty((len(rows) + 1, rows.shape[1]), np.int8)
    result[:-1], result[-1] = rows, entry
    return result
