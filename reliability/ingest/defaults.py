"""Unused columns of numbers that may be a field for which a default is about to stand in."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from reliability.ingest.headers import Header
from reliability.ingest.matching import Match
from reliability.ingest.numbers import written_number
from reliability.ingest.units import is_fraction
from reliability.ingest.words import folded

_CELLS_TRIED = 50


class _Signs(NamedTuple):
    """Words that such a column's header may have, and the most that a cell of it could hold."""

    words: str
    highest: float


_HOW_MANY = _Signs(
    r"^(n|no|number|nb|nombre)$|^(no|number|nb|nombre) (of|de)\b|how many"
    r"|\b(off|count|units|pcs|pieces|qty|quantit\w*|stk"
    r"|fitted|used|instances|multiplicity|(lot|batch) size)\b",
    1e9,
)
_SIGNS = {
    "quantity": _HOW_MANY,
    "count": _HOW_MANY,
    "hours_per_day": _Signs(r"\b(duty|daily|usage|utili\w*|shift|on time|(h|hrs?|hours) .*day)\b", 168),
    "mode_ratio": _Signs(r"\b(ratio|share|fraction|proportion|split|dist\w*|apportion\w*|fmd)\b", 100),
    "effect_probability": _Signs(r"\b(prob\w*|chance|loss|conditional)\b", 100),
    "coverage": _Signs(r"\b(cov\w*|diag\w*|detection|dc)\b", 100),
    "mission_hours": _Signs(r"\b(time|hours|hrs|duration|mission|exposure)\b", 1e9),
}
_SOMETHING_ELSE = re.compile(
    r"[$€£]|\b(cost|price|value|capacity|weight|mass|power|volt\w*|preis|kosten|prix|precio|eur|usd|gbp"
    r"|rev\w*|version|serial|id|days|cycles?|repair\w*|down\w*|criticality|cm|cr|reduction|rate|fit"
    r"|λ?[sd][du]|(un)?detected|no effect)\b"
)


def overlooked(
    taken: Match, headers: Sequence[Header], chosen: Mapping[str, str | None]
) -> Iterator[tuple[str, str]]:
    """Pairs of a header and a remark, for the columns that the match has said nothing about."""
    absent = [
        field
        for field in taken.kind.fields
        if field.name in _SIGNS and field.name not in taken.columns and field.name not in chosen
    ]
    for header in headers if absent else ():
        words = " ".join(re.findall(r"[^\W_]+|[$€£]", folded(header.text)))
        if header in taken.columns.values() or header.name in dict(taken.remarks):
            continue
        numbers = list(filter(None, map(written_number, header.sample[:_CELLS_TRIED])))
        if _SOMETHING_ELSE.search(words) or 2 * len(numbers) <= len(header.sample[:_CELLS_TRIED]):
            continue
        highest = max(min(number.values.values(), default=0) for number in numbers)
        names = [
            field.name
            for field in absent
            if re.search(_SIGNS[field.name].words, words) and highest <= _SIGNS[field.name].highest
        ]
        # A column of fractions speaks for itself, whatever its header.
        if not names and 0 < highest < 1:
            names = [field.name for field in absent if is_fraction(field)]
        if names:
            yield (
                header.name,
                f"This column was not used, and a default stands in for {' and '.join(names)}. "
                f'To read it as {names[0]}, use --map "{names[0]}={header.name}".',
            )
