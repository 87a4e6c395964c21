"""An FMECA worksheet's figures: RPN, place in the risk matrix, and mode and item criticality."""

import math
from bisect import bisect_right
from collections.abc import Sequence

from reliability.analysis.fmeca.results import Fmeca, ItemCriticality, RatedMode, Risk
from reliability.analysis.worksheets.checks import Checker, grouped, repeats_modes
from reliability.domain.categories import spelling_key
from reliability.domain.fmeca import (
    FREQUENCY_CLASS_STARTS,
    RANKS,
    STATUS_SPELLINGS,
    FmecaRow,
    FmecaSettings,
    Rank,
    Status,
)
from reliability.domain.fmeca_table import FMECA_COLUMNS
from reliability.domain.worksheets import name_key
from reliability.stats.criticality import mode_criticality, mode_probability, occurrence_rank

_CRITICALITY_INPUTS = {"rate_per_million_hours", "mode_ratio", "effect_probability", "mission_hours"}


def assess_fmeca(settings: FmecaSettings, rows: Sequence[FmecaRow]) -> Fmeca:
    """Work out every figure that the rows support, and list what is wrong with the rest."""
    checker = Checker(FMECA_COLUMNS)
    rater = _Rater(settings, checker)
    modes = tuple(map(rater.rate, rows))
    items = []
    for members in grouped(modes, lambda mode: tuple(map(name_key, mode.row.path))):
        item_rows = [mode.row for mode in members]
        repeating = repeats_modes(item_rows)
        if any(row.mode_ratio is not None for row in item_rows):
            _report_missing_ratios(members, checker)
            if not repeating:
                checker.check_ratios(item_rows)
        items += _item_criticality(_each_effect_once(members) if repeating else members)
    items.sort(key=lambda item: (-item.severity_class, -item.criticality))
    return Fmeca(settings, modes, tuple(items), checker.in_order())


def occurrence_step(settings: FmecaSettings, mode_rate: float) -> int:
    """The step on the worksheet's occurrence scale for a rate per million hours.

    A scale of ten has the published probabilities. On another, the mode takes the matching place within
    the same frequency class.
    """
    rank = occurrence_rank(mode_probability(mode_rate, settings.period_hours))
    steps = len(settings.scale("occurrence"))
    if steps == 10:
        return rank
    index = bisect_right(FREQUENCY_CLASS_STARTS, rank)
    first, beyond = (1, *FREQUENCY_CLASS_STARTS, 11)[index : index + 2]
    own_first, own_beyond = (1, *settings.frequency_starts(), steps + 1)[index : index + 2]
    place = math.ceil((rank - first + 1) * (own_beyond - own_first) / (beyond - first))
    return min(steps, own_first + max(0, place - 1))


class _Rater:
    """Reads rows through one worksheet's scales and classes."""

    def __init__(self, settings: FmecaSettings, checker: Checker) -> None:
        self.settings = settings
        self.checker = checker
        self.scales = {rank: settings.scale(rank) for rank in RANKS}
        self.severity_starts = settings.severity_starts()
        self.frequency_starts = settings.frequency_starts()

    def rate(self, row: FmecaRow) -> RatedMode:
        if not (row.item and row.mode) and not row.blank:
            missing = "mode" if row.item else "item"
            self.checker.report(row, missing, f"It has no {'failure mode' if row.item else 'item'}.")
        bad = self.checker.bad_cells(row)
        rate, ratio = row.rate_per_million_hours, 1 if row.mode_ratio is None else row.mode_ratio
        mode_rate = None if rate is None or bad & {"rate_per_million_hours", "mode_ratio"} else rate * ratio
        suggested = None if mode_rate is None else occurrence_step(self.settings, mode_rate)
        steps = [self._step(row, rank, rank) for rank in RANKS]
        # A sheet with rates but no occurrence column, like the classic twelve-column one, still has a matrix.
        stand_in = None if row.occurrence else suggested
        return RatedMode(
            row=row,
            before=self._risk(steps, stand_in),
            after=self._after(row, steps, stand_in),
            status=self._status(row),
            mode_rate=mode_rate,
            probability=None
            if mode_rate is None
            else mode_probability(mode_rate, self.settings.period_hours),
            suggested_occurrence=self.scales["occurrence"].label(suggested) if suggested else None,
            criticality=None if bad & _CRITICALITY_INPUTS else self._criticality(row, ratio),
        )

    def _step(self, row: FmecaRow, rank: Rank, column: str) -> int | None:
        text, scale = getattr(row, column), self.scales[rank]
        step = scale.step(text)
        if text and step is None:
            name = column.replace("_", " ").capitalize()
            self.checker.report(row, column, f"{name} is “{text}”, which is not on the scale {scale}.")
        return step

    def _risk(self, steps: Sequence[int | None], stand_in: int | None) -> Risk:
        severity, occurrence = steps[0], steps[1] or stand_in
        severity_class = severity and 1 + bisect_right(self.severity_starts, severity)
        frequency_class = occurrence and 1 + bisect_right(self.frequency_starts, occurrence)
        zones = self.settings.zones
        return Risk(
            tuple(step and self.scales[rank].value(step) for rank, step in zip(RANKS, steps, strict=True)),
            severity_class,
            frequency_class,
            zones[severity_class - 1][frequency_class - 1] if severity_class and frequency_class else None,
        )

    def _after(self, row: FmecaRow, steps: Sequence[int | None], stand_in: int | None) -> Risk | None:
        if not (row.severity_after or row.occurrence_after or row.detection_after):
            return None
        revised = [
            self._step(row, rank, f"{rank}_after") if getattr(row, f"{rank}_after") else step
            for rank, step in zip(RANKS, steps, strict=True)
        ]
        mistyped = any(
            getattr(row, f"{rank}_after") and not step for rank, step in zip(RANKS, revised, strict=True)
        )
        return None if mistyped else self._risk(revised, stand_in)

    def _status(self, row: FmecaRow) -> Status | None:
        status = STATUS_SPELLINGS.get(spelling_key(row.status)) if row.status else None
        if row.status and not status:
            allowed = ", ".join(Status)
            self.checker.report(
                row, "status", f"Status “{row.status}” is not one of {allowed}; it counts as open."
            )
        has_action = spelling_key(row.action) not in ("", "none", "na") or row.action_taken or row.due
        return (status or Status.OPEN) if has_action or status else None

    def _criticality(self, row: FmecaRow, ratio: float) -> float | None:
        hours = self.settings.mission_hours if row.mission_hours is None else row.mission_hours
        if hours is None or row.rate_per_million_hours is None:
            return None
        return mode_criticality(
            effect_probability=1 if row.effect_probability is None else row.effect_probability,
            mode_ratio=ratio,
            rate_per_million_hours=row.rate_per_million_hours,
            mission_hours=hours,
        )


def _report_missing_ratios(modes: Sequence[RatedMode], checker: Checker) -> None:
    for mode in modes:
        if mode.row.mode and mode.row.mode_ratio is None and mode.mode_rate is not None:
            message = "It has no mode ratio, unlike the item's other modes, so it takes the whole rate."
            checker.report(mode.row, "mode_ratio", message)


def _each_effect_once(modes: Sequence[RatedMode]) -> list[RatedMode]:
    """Rows that differ only in their cause repeat one criticality."""

    def effect(mode: RatedMode) -> tuple[object, ...]:
        row = mode.row
        texts = (row.reference, row.mode, row.operational_mode, row.local_effect, row.system_effect)
        return *map(name_key, texts), mode.before.severity_class, mode.criticality

    return [same[0] for same in grouped(modes, effect)]


def _item_criticality(modes: Sequence[RatedMode]) -> list[ItemCriticality]:
    known = (mode for mode in modes if mode.criticality is not None)
    return [
        ItemCriticality(
            members[0].row.path,
            severity_class,
            math.fsum(mode.criticality or 0 for mode in members),
            len(members),
        )
        for members in grouped(known, lambda mode: mode.before.severity_class)
        if (severity_class := members[0].before.severity_class)
    ]
