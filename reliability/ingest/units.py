"""Units of measure in headers and cells. A field's name says which unit it is kept in."""

import re
from dataclasses import dataclass

from reliability.domain.quantities import HOURS_PER_YEAR
from reliability.domain.tables import Field
from reliability.ingest.words import folded

_TIME_WORDS = {
    1 / 3600: "s sec secs second seconds sek sekunden secondes segundos",
    1 / 60: "min mins mn minute minutes minuten minutos",
    1: "h hh hr hrs hour hours std stunde stunden bh heure heures hora horas",
    24: "d day days tag tage tagen j jour jours dia dias",
    168: "wk wks week weeks woche wochen semaine semaines semana semanas",
    HOURS_PER_YEAR / 12: "month months monat monate monaten mois mes meses",
    HOURS_PER_YEAR: "y yr yrs year years jahr jahre jahren an ans annee annees ano anos",
}
HOURS_IN = {word: hours for hours, words in _TIME_WORDS.items() for word in words.split()}
PIECES = frozenset(
    ("pc", "pcs", "piece", "pieces", "unit", "units", "ea", "each", "x", "off", "st", "stk", "stuck", "uds")
) | {"unite", "unites", "unidad", "unidades"}

_SCALES = (
    (
        1e6,
        re.compile(
            r"(x ?)?\b(millions?|millionen|millones|mio|1?e\+?0?6|10\^?6|1[,. ]?000[,. ]?000)\b|\bx10\^?6"
        ),
    ),
    (
        1e3,
        re.compile(
            r"(x ?)?\b(thousands?|tausend|tsd|milliers|k|10\^?3|1?[,. ]?000s?)\b|\bx1[,.]?000\b|\bk(?=h)"
        ),
    ),
)
# Outside brackets only these are a scale, as in "Million hours". A bare 1000 or K may be part of a name.
_SCALE_WORD = re.compile(r"(?<!per )\b(millions?|thousands?|e6)\b")
# The hours that a rate is counted over, by how its header ends. The first that fits is taken.
_RATE_BASES = (
    (None, r"mile|km|cycle|demand|operation"),
    (1e9, r"\bfits?\b|billion|thousand million|(e|10\^?)[-+−]?0?9"),
    (1e6, r"million|mio\b|fpmh|1[,. ]?000[,. ]?000 ?h|(e|10\^?)[-+−]?0?6"),
    (1e5, r"%.*(1[,. ]?000|\bk) ?h"),
    (1e3, r"(per|pro|par|por|/) ?(1[,. ]?000|thousand|k) ?h"),
    (100 * HOURS_PER_YEAR, r"%.*\b(year|yr|jahr|an|ano)\b"),
    (None, r"%|\d\d"),
    (HOURS_PER_YEAR, r"(per|pro|par|por|/) ?(year|yr|y|a|jahr|an|ano)\b"),
    (1, r"(per|pro|par|por|/) ?(hour|hr|h|stunde|heure|hora)\b"),
)
_RATE_FIELDS = {"rate_per_million_hours": 1e6, "fit": 1e9}
_NOT_A_TIME = re.compile(
    r"/|[$€£%]|\b(per|pro|par|por|m|km|mi|miles?|cycles?|zyklen|shifts?|eur|usd|gbp)\b|tage\b"
)
_PER_PERIOD = re.compile(rf"(/|\b(per|pro|par|por|a|al) ) ?({'|'.join(HOURS_IN)})\b")
_QUALIFIER = re.compile(r"[(\[]([^()\[\]]*)[)\]]|\n(.*)", re.DOTALL)
_FILLERS = frozenset(("in", "en", "of", "de", "calendar", "decimal", "total"))


@dataclass(frozen=True)
class Unit:
    """What a column's numbers are multiplied by. ``None`` is a unit that can't be converted."""

    factor: float | None = 1


def is_time(field: Field) -> bool:
    return field.name not in _RATE_FIELDS and "hours" in field.name.split("_") and field.type == "number"


def is_fraction(field: Field) -> bool:
    return field.maximum == 1 or field.name.endswith(("ratio", "probability", "coverage", "fraction"))


def is_unitless(field: Field) -> bool:
    return not (is_time(field) or one_percent(field) or field.name in (*_RATE_FIELDS, "miles"))


def one_percent(field: Field) -> float | None:
    """The value of a cell that says 1%, where such a cell makes sense."""
    if is_fraction(field):
        return 0.01
    return {"percent": 1, "hours_per_day": 0.24}.get(field.name)


def without_qualifiers(header: str) -> str:
    return _QUALIFIER.sub(" ", header)


def is_unit(cell: str) -> bool:
    """Whether a cell below a header says no more than the unit or the form of the cells below it."""
    text = folded(cell)
    if re.fullmatch(r"[(\[].*[)\]]|[dmytja]{1,4}([-./][dmytja]{1,4}){2}( hh.*)?", text):
        return True
    others = {"%", "fit", "km", "date", "text", "count", "number", "per", "#", "1", "mm"}
    return all(word in HOURS_IN or word in PIECES | _FILLERS | others for word in re.split("[ /:]+", text))


def header_unit(field: Field, header: str) -> Unit:
    if field.type not in ("number", "count"):
        return Unit()
    whole = folded(header.replace("_", " "))
    if field.name in _RATE_FIELDS:
        own = _RATE_FIELDS[field.name]
        base = next((base for base, pattern in _RATE_BASES if re.search(pattern, whole)), own)
        return Unit(base and own / base)
    if re.search(r"%|\b(percent|pct|prozent)\b", whole) and one_percent(field):
        return Unit(one_percent(field))
    if field.name == "hours_per_day":
        return Unit(_daily_factor(whole))
    qualifier = folded(" ".join(inside or below for inside, below in _QUALIFIER.findall(header)))
    name, scale = folded(without_qualifiers(header).replace("_", " ")), 1.0
    for size, pattern in _SCALES:
        qualifier, found = pattern.subn(" ", qualifier)
        is_in_the_name = _SCALE_WORD.search(name) and pattern.search(name)
        scale *= size if found or is_in_the_name else 1
    if field.name == "miles" and re.search(r"\b(km|kilomet)", whole):
        return Unit(scale / 1.609344)
    hours = _hours_in_unit(whole, qualifier) if is_time(field) else 1
    return Unit(hours and hours * scale)


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", text)


def _daily_factor(header: str) -> float:
    spans = [HOURS_IN[word] for word in _words(header) if len(word) > 2 and word in HOURS_IN]
    period = max((span for span in spans if span > 1), default=24)
    return min((span for span in spans if span <= 1), default=1) * 24 / period


def _hours_in_unit(header: str, qualifier: str) -> float | None:
    if _PER_PERIOD.search(header):
        return None
    words = [word for word in _words(qualifier) if word not in _FILLERS]
    if len(words) == 1 and words[0] in HOURS_IN and not re.search(r"\d", qualifier):
        return HOURS_IN[words[0]]
    if re.match(r" *hh?:mm", qualifier):
        return 1
    if _NOT_A_TIME.search(qualifier) or any(HOURS_IN.get(word, 1) != 1 for word in words):
        return None
    spans = {
        HOURS_IN[word] for word in _words(header) if word in HOURS_IN and (len(word) > 2 or word in "hd")
    }
    return spans.pop() if len(spans) == 1 else 1
