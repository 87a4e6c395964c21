"""Failure modes: the table they arrive in, and the user's rules for grouping their wordings."""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Annotated

import pydantic

from reliability.domain.model import Model
from reliability.domain.tables import Field, TableKind

MOST_MODES = 7

NO_PART = "(part not recorded)"
UNKNOWN = "Unknown"
OTHER = "Other"
NOT_INHERENT = (UNKNOWN, "Induced", "Workmanship", OTHER)

_NOT_REPORTED = ("n/r", "nr", "not reported")

SOURCE = Field(
    "source",
    "identifier",
    "Where the record comes from (default: the file's name)",
    ("data source", "source id", "Quelle", "Datenquelle", "origine", "fuente"),
)

MODE_RECORDS = TableKind(
    "mode-records",
    "Mode records",
    (
        Field(
            "part",
            "text",
            "The part, from general to particular with commas: Actuator, Linear",
            ("part description", "part name", "component", "item", "Bauteil", "Teil", "pièce", "pieza"),
        ),
        Field(
            "mode",
            "text",
            "How it failed",
            (
                *("failure mode", "failure mode/mechanism", "mechanism", "failure mechanism"),
                *("Ausfallart", "Fehlerart", "mode de défaillance", "modo de fallo", "modo"),
            ),
        ),
        SOURCE,
        Field(
            "quantity",
            "count",
            "Failures in this mode",
            ("qty", "count", "failures", "number", "Anzahl", "Menge", "quantité", "nombre", "cantidad"),
            blanks=_NOT_REPORTED,
        ),
        Field(
            "percent",
            "number",
            "Percentage of the source's failures of this part, where it gives no quantity",
            ("percentage", "%", "pct", "share", "Prozent", "Anteil", "pourcentage", "porcentaje"),
            blanks=_NOT_REPORTED,
        ),
        Field(
            "detail",
            "text",
            "The failure as the source describes it",
            ("details", "data details", "notes", "Bemerkung", "détail", "detalle"),
        ),
    ),
    needs=(("part",), ("mode",)),
)


@dataclass(frozen=True)
class ModeRecord:
    """What one source says of one wording. ``product`` is set where the source is the user's own log."""

    part: str
    wording: str
    source: str
    quantity: int | None = None
    percent: float | None = None
    detail: str | None = None
    product: str | None = None
    file: str | None = None
    row: int | None = None


@lru_cache(maxsize=65536)
def wording_key(wording: str) -> str:
    """A wording without its case, spacing and punctuation. Signs stay: ``drift <5%`` isn't ``drift >5%``."""
    return re.sub(r"[\s_,;:!?'\"()/]+|\.(?!\d)|-(?=[^\W\d])", "", wording.casefold()) or wording


_NOT_INHERENT = {wording_key(name): name for name in NOT_INHERENT}

Wording = Annotated[str, pydantic.Field(min_length=1)]


class ModeRules(Model):
    """How the user reads wordings. ``groups`` maps a wording, or a mode merged away, to its mode."""

    groups: dict[Wording, Wording] = pydantic.Field(default_factory=dict)
    dropped: tuple[Wording, ...] = ()

    def over(self, general: "ModeRules") -> "ModeRules":
        """These rules, and the ``general`` ones wherever these are silent."""
        groups = {wording: mode for wording, mode in general.groups.items() if not self.covers(wording)}
        return ModeRules(groups=groups | self.groups, dropped=(*general.dropped, *self.dropped))

    def covers(self, wording: str) -> bool:
        return wording_key(wording) in self._targets

    def mode_of(self, wording: str) -> str:
        """The mode that a wording ends up in, through any merges made after it was grouped."""
        passed = set()
        while (key := wording_key(wording)) in self._targets and key not in passed:
            passed.add(key)
            wording = self._targets[key]
        return _NOT_INHERENT.get(wording_key(wording), wording)

    def drops(self, mode: str) -> bool:
        return wording_key(mode) in map(wording_key, self.dropped)

    @cached_property
    def _targets(self) -> dict[str, str]:
        return {wording_key(wording): mode for wording, mode in self.groups.items()}
