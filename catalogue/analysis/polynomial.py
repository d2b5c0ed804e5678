"""Exact generating polynomials, and the forms in which they are printed."""

import json
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import prod
from numbers import Integral
from typing import Any, NamedTuple

from flint import fmpz_mpoly, fmpz_mpoly_ctx

from catalogue.analysis.reserved import RESERVED
from catalogue.combinatorics import limits
from catalogue.combinatorics.notation import digits
from catalogue.errors import InputError, brief

Exponents = tuple[int, ...]
Term = tuple[Exponents, int]

MAX_LISTED_DEGREE = 1_000_000
MAX_FACTORED_DEGREE = 3_200  # above that of any polynomial from the transfer matrix
_RUN = 500  # Python's parser, which SymPy and SageMath use, gives up on a flat sum of thousands of terms.


@dataclass(frozen=True, init=False, repr=False)
class Polynomial:
    """A polynomial with integer coefficients in named variables. Exponents may be negative.

    `str` gives text for SageMath and SymPy, in which a name that they reserve, such as `sign` or
    `lambda`, ends in an underscore.

    >>> p = Polynomial(["art"], {(0,): 1, (1,): 2, (2,): 2, (3,): 1})
    >>> print(p)
    1 + 2*art + 2*art**2 + art**3
    >>> p.factored(), p.coefficients(), p(1)
    ('(1 + art)*(1 + art + art**2)', [1, 2, 2, 1], 6)
    """

    variables: tuple[str, ...]
    _terms: tuple[Term, ...]

    def __init__(self, variables: Sequence[str], terms: Mapping[Exponents, int]) -> None:
        names = _checked_names(variables)
        if not isinstance(terms, Mapping):
            raise InputError(f"The terms must map exponents to coefficients, as {brief(terms)} does not.")
        kept = []
        for key, value in terms.items():
            exponents = limits.integers(key, "a term's exponents")
            if len(exponents) != len(names):
                raise InputError(f"{brief(exponents)} is not one exponent for each of {', '.join(names)}.")
            if coefficient := limits.integer(value, "A coefficient"):
                kept.append((exponents, coefficient))
        self.__dict__.update(variables=names, _terms=tuple(sorted(kept)))

    @property
    def terms(self) -> dict[Exponents, int]:
        """The nonzero coefficients, sorted by their exponents."""
        return dict(self._terms)

    @property
    def flint(self) -> fmpz_mpoly:
        """The same polynomial in python-flint, for arithmetic. FLINT has no negative exponents."""
        self._refuse_negative_exponents("FLINT cannot hold it")
        return ring(self.variables).from_dict(self.terms)

    def coefficients(self) -> list[int]:
        """In one variable, the coefficients of the powers 0, 1, 2, ... up to the degree, zeros included."""
        if len(self.variables) > 1:
            raise InputError(
                f"A list of coefficients needs one variable, and there are {len(self.variables)}: "
                f"{', '.join(self.variables)}. Ask for one statistic, or for the terms as JSON."
            )
        self._refuse_negative_exponents("a list of coefficients starts at the power 0")
        degree = max((power for (power,), _ in self._terms), default=0)
        if degree > MAX_LISTED_DEGREE:
            raise InputError(
                f"Degree {brief(degree)} is past the limit of {MAX_LISTED_DEGREE:,} for a list of "
                "coefficients. Ask for the terms as JSON."
            )
        terms = self.terms
        return [terms.get((power,), 0) for power in range(degree + 1)]

    def factored(self) -> str:
        """The product of the irreducible factors over the integers, as text like that of `str`."""
        return self._product(_text(self.variables))

    def latex(self, factored: bool = False) -> str:
        """LaTeX for math mode."""
        style = _latex(self.variables)
        return self._product(style) if factored else style.sum(self._terms)

    def to_json(self) -> str:
        """JSON text: `{"variables": [...], "terms": [[[exponents], coefficient], ...]}`."""
        # The json module declines integers of thousands of digits.
        terms = (f"[[{', '.join(map(digits, key))}], {digits(value)}]" for key, value in self._terms)
        return f'{{"variables": {json.dumps(self.variables)}, "terms": [{", ".join(terms)}]}}'

    def __call__(self, /, *values: Any, **named: Any) -> Any:
        """The value at a point, given by position or by name. Integers and fractions give exact values."""
        point = dict(zip(self.variables, values, strict=False)) | named
        if len(values) + len(named) != len(self.variables) or set(point) != set(self.variables):
            raise InputError(f"Give one value for each of {', '.join(self.variables)}.")
        bases = [point[name] for name in self.variables]
        if any(isinstance(base, str | bytes | list | tuple | None) for base in bases):
            raise InputError(f"A polynomial is evaluated at numbers, not at {brief(bases)}.")
        bases = [int(base) if isinstance(base, Integral) else base for base in bases]  # NumPy's overflow
        try:
            total = sum(value * prod(map(_power, bases, key)) for key, value in self._terms)
        except ZeroDivisionError:
            raise InputError("A variable with a negative exponent cannot be 0.") from None
        return int(total) if isinstance(total, Fraction) and total.denominator == 1 else total

    def __bool__(self) -> bool:
        return bool(self._terms)

    def __str__(self) -> str:
        style = _text(self.variables)
        if len(self._terms) <= 2 * _RUN:
            return style.sum(self._terms)
        runs = (self._terms[start : start + _RUN] for start in range(0, len(self._terms), _RUN))
        return " + ".join(f"({style.sum(run)})" for run in runs)

    def __repr__(self) -> str:
        return f"<Polynomial in {', '.join(self.variables)}: {self}>"

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"

    def _refuse_negative_exponents(self, reason: str) -> None:
        if any(min(key) < 0 for key, _ in self._terms):
            raise InputError(f"{brief(self)} has a negative exponent, and {reason}. Ask for its terms.")

    def _product(self, style: "_Style") -> str:
        if len(self._terms) < 2:
            return style.sum(self._terms)
        lowest = tuple(map(min, zip(*self.terms, strict=True)))
        rest = {tuple(map(int.__sub__, key, lowest)): value for key, value in self._terms}
        if (degree := max(map(max, rest))) > MAX_FACTORED_DEGREE:
            raise InputError(
                f"Degree {brief(degree)} is past the limit of {MAX_FACTORED_DEGREE:,} for factoring. "
                "Ask for the polynomial unfactored."
            )
        content, found = ring(self.variables).from_dict(rest).factor()
        constant, factors = int(content), []
        for factor, times in found:
            if from_flint(factor)._terms[0][1] < 0:  # so that each factor opens with a positive term
                factor, constant = -factor, constant * (-1) ** int(times)
            factors.append((int(factor.total_degree()), from_flint(factor)._terms, int(times)))
        front = style.sum([(lowest, constant)])
        if front == "1" and len(factors) == 1 and factors[0][2] == 1:
            return style.whole(self)
        parts = [
            style.power(style.brackets.format(style.whole(Polynomial(self.variables, dict(terms)))), times)
            for _, terms, times in sorted(factors)
        ]
        return {"1": "", "-1": "-"}.get(front, front + style.times) + style.times.join(parts)


def ring(variables: Sequence[str]) -> fmpz_mpoly_ctx:
    """FLINT's ring of integer polynomials in these variables."""
    return fmpz_mpoly_ctx.get(tuple(variables), "lex")


def from_flint(polynomial: fmpz_mpoly) -> Polynomial:
    """The `Polynomial` with the variables and the terms of one of FLINT's."""
    terms = {tuple(map(int, key)): int(value) for key, value in polynomial.terms()}
    return Polynomial(polynomial.context().names(), terms)


class _Style(NamedTuple):
    """One way to write sums and products."""

    names: list[str]
    times: str
    brackets: str
    raised: Callable[[int], str]
    whole: Callable[[Polynomial], str]

    def power(self, base: str, exponent: int) -> str:
        return base if exponent == 1 else base + self.raised(exponent)

    def sum(self, terms: Iterable[Term]) -> str:
        pieces: list[str] = []
        for key, value in terms:
            parts = [self.power(name, power) for name, power in zip(self.names, key, strict=True) if power]
            if abs(value) != 1 or not parts:
                parts.insert(0, digits(abs(value)))
            sign = ("-", "") if not pieces else (" - ", " + ")
            pieces.append(sign[value > 0] + self.times.join(parts))
        return "".join(pieces) or "0"


def _text(variables: Sequence[str]) -> _Style:
    # SageMath, SymPy and Python all read **, where Python and SymPy's parse_expr take ^ for exclusive or.
    names: list[str] = []
    for name in variables:
        if name in RESERVED:
            while name in variables or name in names:
                name += "_"
        names.append(name)
    return _Style(names, "*", "({})", lambda k: f"**{digits(k)}" if k > 0 else f"**({digits(k)})", str)


def _latex(variables: Sequence[str]) -> _Style:
    escaped = [name.replace("_", r"\_") for name in variables]
    names = [name if len(name) == 1 else rf"\mathrm{{{name}}}" for name in escaped]
    return _Style(names, r"\,", r"\left({}\right)", lambda k: f"^{{{digits(k)}}}", Polynomial.latex)


def _power(base: Any, exponent: int) -> Any:
    return (Fraction(base) if exponent < 0 and isinstance(base, int) else base) ** exponent


def _checked_names(variables: Sequence[str]) -> tuple[str, ...]:
    if isinstance(variables, str) or not isinstance(variables, Iterable) or not (names := tuple(variables)):
        raise InputError(f"The variables must be a list of one or more names, not {brief(repr(variables))}.")
    for name in names:
        if not (isinstance(name, str) and re.fullmatch("[a-z_][a-z0-9_]*", name)):
            raise InputError(f"{brief(name)} cannot name a variable: use a to z, then also digits and _.")
        if names.count(name) > 1:
            raise InputError(f"{brief(name)} is given twice. Name each variable once.")
    return names
