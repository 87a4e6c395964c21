"""An FMEDA worksheet, and the safety function that such products make up."""

from enum import StrEnum
from typing import Literal

from pydantic import Field

from reliability.domain.categories import spelling_key
from reliability.domain.model import Model
from reliability.domain.quantities import HOURS_PER_YEAR
from reliability.domain.worksheets import SOURCE_COLUMNS, Column, Heading, Row, table_kind

Voting = Literal["1oo1", "1oo2", "2oo2", "2oo3"]
VOTINGS: tuple[Voting, ...] = ("1oo1", "1oo2", "2oo2", "2oo3")
STAGES = ("Sensor", "Logic solver", "Final element")

HOURS_PER_FIT = 1e9


class Effect(StrEnum):
    SAFE = "safe"
    DANGEROUS = "dangerous"
    NONE = "none"


_EFFECT_WORDS = {
    Effect.SAFE: "safe, s, fail safe, safe failure, sicher, sûr, sûre, seguro",
    Effect.DANGEROUS: "dangerous, d, danger, unsafe, fail dangerous, dangerous failure, gefährlich, "
    "gefahrbringend, dangereux, dangereuse, peligroso",
    Effect.NONE: "none, no effect, ne, no part, don't care, keine, ohne Auswirkung, sans effet, sin efecto",
}
EFFECT_SPELLINGS = {
    spelling_key(word): effect for effect, words in _EFFECT_WORDS.items() for word in words.split(",")
}


class FmedaRow(Row):
    """``fit`` is one component's whole rate, of which ``mode_ratio`` is this mode's share."""

    component: str = ""
    quantity: float | None = None
    fit: float | None = None
    effect: str = ""
    coverage: float | None = None
    diagnostic: str = ""

    @property
    def subject(self) -> str:
        return self.component


class FmedaSettings(Heading):
    """``safe_state`` says what a failure has to prevent in order to be dangerous."""

    safe_state: str = ""


class Stage(Model):
    """A sensor, logic solver or final element. One channel is its ``worksheets`` in series, by key, and
    whatever else the typed rates stand for, such as a bought-in device with a safety manual.
    """

    worksheets: tuple[str, ...] = ()
    dangerous_detected_fit: float = Field(default=0, ge=0, le=HOURS_PER_FIT)
    dangerous_undetected_fit: float = Field(default=0, ge=0, le=HOURS_PER_FIT)
    voting: Voting = "1oo1"
    common_cause: float = Field(default=0.1, ge=0, le=1)
    proof_test_hours: float = Field(default=HOURS_PER_YEAR, gt=0, le=1e7)
    repair_hours: float = Field(default=8, ge=0, le=1e6)

    @property
    def redundant(self) -> bool:
        """Whether it still acts with one channel failed, so that a common cause matters."""
        return self.voting in ("1oo2", "2oo3")


class SafetyFunction(Model):
    name: str = Field(min_length=1, max_length=200)
    target_sil: int | None = Field(default=None, ge=1, le=4)
    stages: tuple[Stage, Stage, Stage] = Field(default_factory=lambda: (Stage(), Stage(), Stage()))


# fmt: off
FMEDA_COLUMNS = (
    Column("component", "Component", "text", "The electrical or mechanical component",
           ("part", "item", "component name", "part name", "Bauteil", "Komponente", "composant",
            "componente"), 21),
    Column("reference", "Reference", "text", "Your own reference, such as R12",
           ("ref", "id", "designator", "reference designator", "ref des", "repère", "referencia"), 11),
    Column("quantity", "Quantity", "number", "How many there are. Empty counts as 1",
           ("qty", "no. off", "no. used", "count", "Anzahl", "Menge", "quantité", "cantidad"), 9),
    Column("fit", "FIT", "number", "One component's failures per thousand million hours, all modes together",
           ("FITs", "FIT rate", "failure rate (FIT)", "rate (FIT)", "lambda (FIT)", "λ (FIT)",
            "Ausfallrate (FIT)"), 9,
           loose=("failure rate", "rate", "lambda", "λ", "Ausfallrate", "taux de défaillance",
                  "tasa de fallos")),
    Column("mode", "Failure mode", "text", "How it fails",
           ("Ausfallart", "Fehlerart", "mode de défaillance", "modo de fallo", "modo de falla"), 20),
    Column("mode_ratio", "Mode ratio", "share", "This mode's share of the component's failures, from 0 to 1",
           ("failure mode ratio", "distribution", "mode distribution", "failure mode distribution", "alpha",
            "ratio", "share", "Anteil", "répartition", "distribución"), 10),
    Column("effect", "Effect", "text",
           "Safe: it trips without a demand. Dangerous: it would not act on a demand. None: no difference",
           ("failure effect", "classification", "failure category", "Auswirkung", "effet", "efecto"), 12),
    Column("coverage", "Coverage", "share",
           "The share of this mode that automatic diagnostics detect, from 0 to 1. Empty counts as 0",
           ("diagnostic coverage", "DC", "Diagnosedeckungsgrad", "couverture", "cobertura"), 10),
    Column("diagnostic", "Diagnostic", "text", "The automatic test that detects it",
           ("diagnostics", "diagnostic method", "safety mechanism", "Diagnose", "diagnóstico")),
    Column("comments", "Comments", "text", "Anything else worth recording",
           ("comment", "remarks", "notes", "Bemerkung", "remarques", "observaciones")),
    *SOURCE_COLUMNS,
)

# Worked out by fieldrel, so a file's own figures in them are not kept.
FMEDA_RESULTS = (
    Column("safe_detected", "Safe detected", "number", "λSD, in FIT", ("SD", "λSD"), 11),
    Column("safe_undetected", "Safe undetected", "number", "λSU, in FIT", ("SU", "λSU"), 11),
    Column("dangerous_detected", "Dangerous detected", "number", "λDD, in FIT", ("DD", "λDD"), 11),
    Column("dangerous_undetected", "Dangerous undetected", "number", "λDU, in FIT", ("DU", "λDU"), 11),
    Column("no_effect", "No effect", "number", "In FIT. Left out of the safe failure fraction", (), 11),
)
# fmt: on

# A row that continues the one above has no component.
FMEDA_SHEET = table_kind(
    "fmeda",
    "FMEDA sheet",
    FMEDA_COLUMNS,
    any_of=("component", "mode"),
    headers=("component", "fit", "mode", "mode_ratio", "effect"),
)


def fmeda_columns() -> tuple[Column, ...]:
    """All the columns, with the results after what they follow from."""
    inputs = 1 + [column.name for column in FMEDA_COLUMNS].index("coverage")
    return (*FMEDA_COLUMNS[:inputs], *FMEDA_RESULTS, *FMEDA_COLUMNS[inputs:])
