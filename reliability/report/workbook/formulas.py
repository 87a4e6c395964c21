"""Spreadsheet formulas that know their own result.

A workbook stores each formula with its value, which is all that a preview, Excel's Protected View or
LibreOffice shows until something is edited. Building both from one expression keeps them in step. Only
functions that Excel and LibreOffice share belong here.
"""

import operator
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from decimal import ROUND_UP, Decimal
from functools import reduce
from typing import Any, TypeAlias

import numpy as np
from scipy.special import betainc, gammaincinv

Term: TypeAlias = "Formula | float | str"

_COMPARISON, _SUM, _PRODUCT, _POWER, _ATOM = range(5)


@dataclass(frozen=True)
class Formula:
    """``text`` has no leading ``=``. ``binding`` says how tightly it holds together, for brackets."""

    text: str
    value: Any
    binding: int = _ATOM

    def __add__(self, other: Term) -> "Formula":
        return _infix(self, "+", other, operator.add, _SUM)

    def __radd__(self, other: float) -> "Formula":
        return _infix(other, "+", self, operator.add, _SUM)

    def __sub__(self, other: Term) -> "Formula":
        return _infix(self, "-", other, operator.sub, _SUM)

    def __rsub__(self, other: float) -> "Formula":
        return _infix(other, "-", self, operator.sub, _SUM)

    def __mul__(self, other: Term) -> "Formula":
        return _infix(self, "*", other, operator.mul, _PRODUCT)

    def __rmul__(self, other: float) -> "Formula":
        return _infix(other, "*", self, operator.mul, _PRODUCT)

    def __truediv__(self, other: Term) -> "Formula":
        return _infix(self, "/", other, np.divide, _PRODUCT)

    def __pow__(self, other: Term) -> "Formula":
        return _infix(self, "^", other, operator.pow, _POWER)

    def __le__(self, other: Term) -> "Formula":
        return _infix(self, "<=", other, operator.le, _COMPARISON)

    def __gt__(self, other: Term) -> "Formula":
        return _infix(self, ">", other, operator.gt, _COMPARISON)

    def equals(self, other: Term) -> "Formula":
        return _infix(self, "=", other, operator.eq, _COMPARISON)


def total(terms: Iterable[Formula]) -> Formula:
    """The terms with plus signs between them, or 0 for none."""
    first, *rest = [*terms] or [_formula(0)]
    return reduce(operator.add, rest, first)


def span(cells: list[Formula]) -> Formula:
    """The range from the first of some neighbouring cells to the last."""
    last = cells[-1].text.rpartition("!")[2]
    return Formula(f"{cells[0].text}:{last}", [cell.value for cell in cells])


def either(first: Formula, second: Formula) -> Formula:
    """The chance of one or both of two independent events. 1 − (1 − a)(1 − b) would lose tiny ones."""
    return first + second - first * second


def at_least(down: Term, needed: Term, chance: Formula) -> Formula:
    """The chance that ``down`` or more of ``down + needed − 1`` things are down, each with ``chance``.

    It is the binomial's upper tail, taken directly as the incomplete beta function that it equals.
    """
    return _BETA_DIST(chance, down, needed, Formula("TRUE", True))


def _formula(term: Term) -> Formula:
    if isinstance(term, Formula):
        return term
    if isinstance(term, str):
        return Formula('"' + term.replace('"', '""') + '"', term)
    return Formula(f"{term:.15g}".upper(), term)


def _evaluate(function: Callable[..., Any], terms: Iterable[Formula]) -> Any:
    # Both branches of an IF are worked out here, so the one not taken may divide by zero.
    with np.errstate(all="ignore"):
        return function(*(term.value for term in terms))


def _infix(left: Term, sign: str, right: Term, function: Callable[[Any, Any], Any], binding: int) -> Formula:
    first, second = _formula(left), _formula(right)
    before = first.text if first.binding >= binding else f"({first.text})"
    after = second.text if second.binding > binding else f"({second.text})"
    return Formula(before + sign + after, _evaluate(function, (first, second)), binding)


def _function(name: str, function: Callable[..., Any]) -> Callable[..., Formula]:
    def call(*arguments: Term) -> Formula:
        terms = [_formula(each) for each in arguments]
        return Formula(f"{name}({','.join(term.text for term in terms)})", _evaluate(function, terms))

    return call


def _numbers(*values: Any) -> list[float]:
    """As a spreadsheet does, look inside ranges and pass over text."""
    flat = (each for value in values for each in (value if isinstance(value, list) else [value]))
    return [each for each in flat if not isinstance(each, str)]


def _round_up(value: float, places: int) -> float:
    return float(Decimal(f"{value:.15g}").quantize(Decimal(1).scaleb(-places), ROUND_UP))


ABS = _function("ABS", abs)
COUNT = _function("COUNT", lambda *values: len(_numbers(*values)))
EXP = _function("EXP", np.exp)
IF = _function("IF", lambda condition, then, otherwise: then if condition else otherwise)
INDEX = _function("INDEX", lambda values, place: values[place - 1] if place else None)
LN = _function("LN", np.log)
MATCH = _function("MATCH", lambda value, values, exact: values.index(value) + 1 if value in values else None)
MAX = _function("MAX", lambda *values: max(_numbers(*values), default=0))
MIN = _function("MIN", lambda *values: min(_numbers(*values), default=0))
ROUND = _function("ROUND", round)
ROUNDDOWN = _function("ROUNDDOWN", lambda value, places: np.floor(value * 10**places) / 10**places)
ROUNDUP = _function("ROUNDUP", _round_up)
SUM = _function("SUM", lambda *values: sum(_numbers(*values)))
SUMPRODUCT = _function("SUMPRODUCT", lambda *columns: np.prod(columns, axis=0).sum())
# A file names the functions that came with Excel 2010 with this prefix, which no user ever sees.
CHISQ_INV = _function("_xlfn.CHISQ.INV", lambda chance, degrees: 2 * gammaincinv(degrees / 2, chance))
GAMMA_INV = _function("_xlfn.GAMMA.INV", lambda chance, shape, scale: scale * gammaincinv(shape, chance))
_BETA_DIST = _function("_xlfn.BETA.DIST", lambda chance, alpha, beta, _: betainc(alpha, beta, chance))
