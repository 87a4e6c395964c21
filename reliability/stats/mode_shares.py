"""Failure mode distributions, by the rules of FMD-2013."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import count

from reliability.domain.modes import MOST_MODES
from reliability.stats.checks import check_not_negative


@dataclass(frozen=True)
class CutOff:
    """The modes whose overall share is at least ``percent``. ``tied`` is true where they exceed seven."""

    percent: int
    kept: tuple[str, ...]
    tied: bool


def quantities_from_percentages(percentages: Sequence[float]) -> list[int]:
    """Small whole numbers in the proportions of ``percentages``, which need not add up to 100.

    The smallest share above zero is given 1, 2, 3… and the rest are rounded in proportion, halves up, until
    no share is more than one point off. This assumes that the source saw as few failures as it could have.
    """
    for percentage in percentages:
        check_not_negative(percentage=percentage)
    # Fractions keep a half a half, and a difference of exactly one point from being just over.
    given = [Fraction(f"{percentage:.12g}") for percentage in percentages]
    if not any(given):
        return [0] * len(given)
    smallest, whole = min(filter(None, given)), sum(given)
    for least in count(1):
        quantities = [int(least * each / smallest + Fraction(1, 2)) for each in given]
        total = sum(quantities)
        errors = (abs(Fraction(q, total) - each / whole) for q, each in zip(quantities, given, strict=True))
        if max(errors) <= Fraction(1, 100):
            break
    return quantities


def cut_off(inherent: Mapping[str, int], total: int) -> CutOff:
    """Raise a cut-off on the share of ``total`` a point at a time until seven modes or fewer remain.

    ``total`` includes the failures that are not inherent. Where a step would leave none, the modes before
    it are kept as tied.
    """
    kept = [mode for mode, quantity in inherent.items() if quantity]
    percent = 0
    while len(kept) > MOST_MODES:
        remaining = [mode for mode in kept if 100 * inherent[mode] >= (percent + 1) * total]
        if not remaining:
            return CutOff(percent, tuple(kept), tied=True)
        kept, percent = remaining, percent + 1
    return CutOff(percent, tuple(kept), tied=False)
