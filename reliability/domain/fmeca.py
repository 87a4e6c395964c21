"""An FMECA worksheet: its rows, its scales and its risk matrix."""

import re
from datetime import date
from enum import StrEnum
from itertools import pairwise
from typing import Literal, Self

from pydantic import Field, field_validator, model_validator

from reliability.domain.categories import spelling_key
from reliability.domain.quantities import HOURS_PER_YEAR
from reliability.domain.scales import DEFAULT_SCALE, Scale, parse_scale
from reliability.domain.worksheets import Heading, Row

Rank = Literal["severity", "occurrence", "detection"]
RANKS: tuple[Rank, ...] = ("severity", "occurrence", "detection")

SEVERITY_CLASSES = ("Minor", "Major", "Critical", "Catastrophic")
FREQUENCY_CLASSES = ("Very unlikely", "Remote", "Occasional", "Probable", "Frequent")
FAILURE_CLASSES = ("Critical", "Degraded", "Incipient")

# On a scale of ten, the ranks at which the second and later classes start.
SEVERITY_CLASS_STARTS = (4, 7, 10)
FREQUENCY_CLASS_STARTS = (5, 7, 9, 10)

RANK_GUIDES: dict[Rank, tuple[tuple[str, str], ...]] = {
    "severity": (
        ("1–3", "Minor: some damage or annoyance at most. Nobody is hurt and nothing escapes."),
        ("4–6", "Major: performance drops, an alarm goes off, or people are slightly exposed."),
        ("7–9", "Critical: the system stops, or there is a light injury, a fire or a harmful release."),
        ("10", "Catastrophic: somebody is killed or badly hurt, or the product breaks the law."),
    ),
    "occurrence": (
        ("1", "Fewer than 1 unit in 150,000 has it in the period."),
        *(
            (str(rank), f"At least 1 unit in {units:,}.")
            for rank, units in enumerate((150_000, 15_000, 2000, 400, 80, 20, 8, 3, 2), start=2)
        ),
    ),
    "detection": (
        ("1–2", "Your checks all but always catch it before the customer does."),
        ("3–4", "They usually catch it."),
        ("5–7", "They catch it more often than not."),
        ("8–9", "They usually miss it."),
        ("10", "Nothing looks for it, or nothing could find it."),
    ),
}


class Zone(StrEnum):
    ACCEPTABLE = "acceptable"
    ALARP = "ALARP"
    UNACCEPTABLE = "unacceptable"

    @property
    def signed(self) -> str:
        """With a sign, so that it reads without colour."""
        return f"{'✓!✕'[list(Zone).index(self)]} {self}"


class Status(StrEnum):
    OPEN = "Open"
    IN_PROGRESS = "In progress"
    DONE = "Done"
    CANCELLED = "Cancelled"


_STATUS_WORDS = {
    Status.OPEN: "open, new, not started, planned, pending, to do, offen, ouvert, abierto",
    Status.IN_PROGRESS: "in progress, started, ongoing, under way, wip, in arbeit, en cours, en curso",
    Status.DONE: "done, closed, complete, completed, finished, implemented, verified, erledigt, "
    "abgeschlossen, terminé, fait, cerrado, hecho",
    Status.CANCELLED: "cancelled, canceled, dropped, rejected, not implemented, verworfen, annulé, cancelado",
}
STATUS_SPELLINGS = {
    spelling_key(word): status for status, words in _STATUS_WORDS.items() for word in words.split(",")
}


def _default_zone(severity_class: int, frequency_class: int) -> Zone:
    score = severity_class + frequency_class
    return Zone.ACCEPTABLE if score <= 4 else Zone.ALARP if score < 7 else Zone.UNACCEPTABLE


DEFAULT_ZONES = tuple(tuple(_default_zone(row, column) for column in range(1, 6)) for row in range(1, 5))


class FmecaRow(Row):
    """Ranks are kept as written, and read through the worksheet's scales.

    ``rate_per_million_hours`` is the whole item's, of which ``mode_ratio`` is this mode's share.
    """

    system: str = ""
    item: str = ""
    function: str = ""
    operational_mode: str = ""
    cause: str = ""
    detection_method: str = ""
    local_effect: str = ""
    system_effect: str = ""
    failure_class: str = ""
    provisions: str = ""
    severity: str = ""
    occurrence: str = ""
    detection: str = ""
    rate_per_million_hours: float | None = None
    effect_probability: float | None = None
    mission_hours: float | None = None
    action: str = ""
    owner: str = ""
    due: date | None = None
    status: str = ""
    action_taken: str = ""
    severity_after: str = ""
    occurrence_after: str = ""
    detection_after: str = ""

    @property
    def subject(self) -> str:
        return self.item

    @property
    def path(self) -> tuple[str, ...]:
        """Its place in the hierarchy, down to the item. A slash needs spaces, so "I/O card" is one level."""
        return tuple(filter(None, (*map(str.strip, re.split(r"[>›]|\s/\s", self.system)), self.item)))


class FmecaSettings(Heading):
    """``zones`` has a row a severity class, from minor, and a column a frequency class, from the rarest.

    ``severity_classes`` and ``frequency_classes`` are the ranks at which the second and later classes
    start. Left empty, they follow from the length of the scale.
    """

    severity_scale: str = DEFAULT_SCALE
    occurrence_scale: str = DEFAULT_SCALE
    detection_scale: str = DEFAULT_SCALE
    severity_classes: tuple[str, ...] = ()
    frequency_classes: tuple[str, ...] = ()
    zones: tuple[tuple[Zone, ...], ...] = DEFAULT_ZONES
    period_hours: float = Field(default=HOURS_PER_YEAR, gt=0, le=1e7)
    mission_hours: float | None = Field(default=None, gt=0, le=1e7)

    @field_validator("severity_scale", "occurrence_scale", "detection_scale")
    @classmethod
    def _is_a_scale(cls, text: str) -> str:
        parse_scale(text)
        return text

    @model_validator(mode="after")
    def _classes_fit(self) -> Self:
        if [len(row) for row in self.zones] != [len(FREQUENCY_CLASSES)] * len(SEVERITY_CLASSES):
            raise ValueError("zones needs four severity classes of five frequency classes each.")
        for stated, scale, classes in (
            (self.severity_classes, self.scale("severity"), SEVERITY_CLASSES),
            (self.frequency_classes, self.scale("occurrence"), FREQUENCY_CLASSES),
        ):
            steps = [scale.step(label) or 0 for label in stated]
            if stated and (len(steps) != len(classes) - 1 or 0 in steps or steps != sorted(steps)):
                raise ValueError(
                    f"“{', '.join(stated)}” can't be the first ranks of {', '.join(classes[1:])}. Give "
                    f"{len(classes) - 1} ranks in rising order from the scale {scale}, or none."
                )
        return self

    def scale(self, rank: Rank) -> Scale:
        return parse_scale(getattr(self, f"{rank}_scale"))

    def has_default_scale(self, rank: Rank) -> bool:
        """Whether `RANK_GUIDES` describes it."""
        return self.scale(rank) == parse_scale(DEFAULT_SCALE)

    def severity_starts(self) -> tuple[int, ...]:
        """The steps at which classes 2 to 4 start: by default past 30%, 60% and 90% of the scale."""
        scale = self.scale("severity")
        stated = tuple(scale.step(label) or 0 for label in self.severity_classes)
        return stated or tuple(max(2, len(scale) * (rank - 1) // 10 + 1) for rank in SEVERITY_CLASS_STARTS)

    def frequency_starts(self) -> tuple[int, ...]:
        """The steps at which classes 2 to 5 start. Only a scale of ten has known probabilities."""
        scale = self.scale("occurrence")
        if self.frequency_classes:
            return tuple(scale.step(label) or 0 for label in self.frequency_classes)
        if len(scale) == 10:
            return FREQUENCY_CLASS_STARTS
        return tuple(max(2, len(scale) * fifths // 5 + 1) for fifths in range(1, 5))

    def class_ranks(self, rank: Literal["severity", "occurrence"]) -> list[str]:
        """The ranks in each class, such as ``4–6``. A short scale may leave a class empty."""
        scale = self.scale(rank)
        starts = (
            1,
            *(self.severity_starts() if rank == "severity" else self.frequency_starts()),
            len(scale) + 1,
        )
        spans = (scale.labels[first - 1 : beyond - 1] for first, beyond in pairwise(starts))
        return ["–".join(dict.fromkeys((*span[:1], *span[-1:]))) for span in spans]
