"""Part records: the table they arrive in, and the codes for quality and environment (NPRD-95)."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from itertools import accumulate
from typing import Literal

from reliability.domain.categories import spelling_key
from reliability.domain.modes import SOURCE
from reliability.domain.tables import Field, TableKind

LifeUnit = Literal["hours", "miles"]

ALL_TYPES = " (all types)"
UNKNOWN_QUALITY = "Unk"
UNKNOWN_ENVIRONMENT = "N/R"

QUALITIES = {"Com": "Commercial", "Mil": "Military", UNKNOWN_QUALITY: "Unknown"}

ENVIRONMENTS = {
    "A": "Airborne",
    "AI": "Airborne inhabited",
    "AIA": "Airborne inhabited attack",
    "AIB": "Airborne inhabited bomber",
    "AIC": "Airborne inhabited cargo",
    "AIF": "Airborne inhabited fighter",
    "AIT": "Airborne inhabited transport",
    "ARW": "Airborne rotary wing",
    "AU": "Airborne uninhabited",
    "AUA": "Airborne uninhabited attack",
    "AUB": "Airborne uninhabited bomber",
    "AUC": "Airborne uninhabited cargo",
    "AUF": "Airborne uninhabited fighter",
    "AUT": "Airborne uninhabited transport",
    "DOR": "Dormant",
    "G": "Ground",
    "GB": "Ground benign",
    "GF": "Ground fixed",
    "GM": "Ground mobile",
    "ML": "Missile launch",
    "MP": "Manpack",
    "N": "Naval",
    "NH": "Naval hydrofoil",
    "NS": "Naval sheltered",
    "NSB": "Naval submarine",
    "NU": "Naval unsheltered",
    "SF": "Spaceflight",
    UNKNOWN_ENVIRONMENT: "Not reported",
}

DESCRIPTION = Field(
    "description",
    "text",
    "The part, from general to particular with commas: Actuator, Mechanical, Linear",
    (
        *("part description", "part desc.", "part", "part name", "part type", "component", "item"),
        *("Beschreibung", "Bezeichnung", "Bauteil", "désignation", "pièce", "descripción", "pieza"),
    ),
)
QUALITY = Field(
    "quality",
    "text",
    "Quality level: Com, Mil or Unk",
    ("quality level", "qual level", "qual lev", "Qualität", "qualité", "calidad"),
)
ENVIRONMENT = Field(
    "environment",
    "text",
    "Where it ran, such as GB, GF or GM",
    ("app env", "env", "application environment", "Umgebung", "environnement", "entorno", "ambiente"),
)
RATE = Field(
    "rate_per_million_hours",
    "number",
    "Failures per million hours, where only a rate is known",
    ("rate", "failure rate", "fpmh", "fail per E6 hours", "Ausfallrate", "taux de défaillance", "tasa"),
    maximum=1e9,
)
PART_NUMBER = Field(
    "part_number",
    "identifier",
    "Part, stock or specification number",
    ("part no.", "p/n", "pn", "nsn", "mpn", "Teilenummer", "Artikelnummer", "référence", "número de pieza"),
)

PART_RECORDS = TableKind(
    "part-records",
    "Part records",
    (
        DESCRIPTION,
        QUALITY,
        ENVIRONMENT,
        SOURCE,
        Field(
            "failures",
            "count",
            "Failures in those hours or miles (0 if none)",
            (
                *("total failed", "number failed", "qty failed", "failed", "number of failures"),
                *("total failures", "Ausfälle", "défaillances", "pannes", "fallos"),
            ),
        ),
        Field(
            "hours",
            "number",
            "Operating hours of all the parts together",
            (
                *("operating hours", "op hours", "part hours", "total hours", "million hours"),
                *("millions of hours", "million part hours", "million operating hours", "thousand hours"),
                *("hours E6", "operating hours E6", "Stunden", "Betriebsstunden", "heures", "horas"),
            ),
        ),
        Field(
            "miles",
            "number",
            "Miles, in place of hours",
            ("total miles", "million miles", "Meilen", "milles", "millas"),
        ),
        Field(
            "population",
            "count",
            "Parts in service",
            ("pop", "units", "Bestand", "Stückzahl", "effectif", "población"),
        ),
        RATE,
        PART_NUMBER,
        Field(
            "details",
            "text",
            "Anything else that is known of the part",
            ("detail", "part characteristics", "notes", "Bemerkung", "détails", "detalles"),
        ),
    ),
    needs=(("description",), ("hours", "miles", "rate_per_million_hours")),
)


@dataclass(frozen=True)
class FleetRecord:
    """A record from the user's own logs. Its hours and population are the part's, not the product's."""

    description: str
    quality: str | None
    environment: str | None
    source: str
    failures: int
    hours: float
    population: int | None


@dataclass(frozen=True)
class MergedRate:
    """Records merged into failures per million of ``unit``. A quality or environment of ``None`` is all.

    ``summary`` is true where sub-types are merged in, and ``upper_bound`` where nothing failed. ``points``
    counts the records that have a rate, once each source's are summed; ``lowest`` and ``highest`` are theirs.
    """

    description: str
    summary: bool
    quality: str | None
    environment: str | None
    unit: LifeUnit
    rate: float
    upper_bound: bool
    geometric_mean: float | None
    lowest: float | None
    highest: float | None
    points: int
    exposure: float
    failing_exposure: float
    failures: int
    records: int

    @property
    def title(self) -> str:
        return self.description + ALL_TYPES if self.summary else self.description


def tidy_description(description: str) -> str:
    """``Valve ,solenoid,`` as ``Valve, solenoid``."""
    return ", ".join(filter(None, (" ".join(level.split()) for level in description.split(","))))


def description_levels(description: str) -> list[str]:
    """``Valve`` and ``Valve, solenoid`` for the latter."""
    return list(accumulate(description.split(", "), "{}, {}".format))


def standard_code(written: str, codes: Mapping[str, str]) -> str | None:
    """The code that ``written`` is, or is the name of."""
    return _spellings(tuple(codes.items())).get(spelling_key(written))


def code_key(written: str, codes: Mapping[str, str]) -> str:
    """The same for every spelling of a code, whether it is a standard one or the user's own."""
    return standard_code(written, codes) or written.lower()


def one_spelling(written: Iterable[str], codes: Mapping[str, str]) -> dict[str, str]:
    """Each spelling mapped to the first that means the same, so ``Com`` and ``commercial`` merge."""
    first: dict[str, str] = {}
    return {each: first.setdefault(code_key(each, codes), each) for each in written}


def code_with_name(written: str, codes: Mapping[str, str]) -> str:
    """``GF (ground fixed)``."""
    code = standard_code(written, codes)
    return f"{code} ({codes[code].lower()})" if code else written


@cache
def _spellings(codes: tuple[tuple[str, str], ...]) -> dict[str, str]:
    return {spelling_key(spelling): code for code, name in codes for spelling in (code, name)}
