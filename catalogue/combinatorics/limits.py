"""Bounds on input, and the checks on numbers that every constructor shares."""

import operator
from collections.abc import Iterable
from typing import Any

from catalogue.errors import InputError, brief

MAX_ORDER = 10_000
MAX_DEPTH = 2 * MAX_ORDER  # of brackets in a text
MAX_LENGTH = 1_000_000  # of a text, in characters


def integer(given: Any, what: str) -> int:
    """`given` as an int. NumPy's and SageMath's integers pass; floats and text do not."""
    try:
        return operator.index(given)
    except TypeError:
        raise InputError(f"{what} must be an integer, not {brief(repr(given))}.") from None


def integers(given: Any, what: str) -> tuple[int, ...]:
    """`given` as a tuple of ints."""
    if isinstance(given, str | bytes) or not isinstance(given, Iterable):
        raise InputError(f"{what} must be a list of integers, not {brief(repr(given))}. For text, use parse().")
    entry = f"Each entry of {what}"
    return tuple([x if type(x) is int else integer(x, entry) for x in given])


def order(given: Any, most: int = MAX_ORDER) -> int:
    """`given` as an order from 0 to `most`."""
    n = integer(given, "The order")
    if n < 0:
        raise InputError(f"{brief(n)} is not an order: orders start at 0.")
    if n > most:
        raise InputError(f"Order {brief(n)} is past the limit of {most:,}.")
    return n
