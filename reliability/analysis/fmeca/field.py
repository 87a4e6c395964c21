"""An FMECA and the field: rows from the observed modes, and the modes that it lacks or underrates."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import partial

from reliability.analysis.components import Component, ModeRate, field_components
from reliability.analysis.fmeca.assessment import occurrence_step
from reliability.analysis.fmeca.results import Fmeca, RatedMode
from reliability.analysis.fmeca.worksheets import FMECAS, another_mode, stored_fmeca
from reliability.analysis.worksheets import sources
from reliability.analysis.worksheets.sources import TYPED, Link, Listed, Refresh
from reliability.domain import quantities as show
from reliability.domain.fmeca import FmecaRow, FmecaSettings
from reliability.domain.problems import Attention
from reliability.domain.quantities import DEFAULT_CONFIDENCE, HOURS_PER_YEAR, counted
from reliability.domain.worksheets import Cell, CellEdit, Entry, edits_between, with_cells
from reliability.stats.mtbf import chi_square
from reliability.store.workspace import Workspace


@dataclass(frozen=True)
class FieldGap:
    """A mode seen in the field that has no ``rows`` in the worksheet, or that they underrate."""

    component: Component
    mode: ModeRate
    rows: tuple[FmecaRow, ...]
    field_occurrence: str | None
    reason: str

    @property
    def title(self) -> str:
        return f"{self.component.name}: {self.mode.mode}"


def start_fmeca(
    workspace: Workspace, as_of: date, name: str, product: str = "", components: Sequence[Component] = ()
) -> Entry[FmecaSettings]:
    """A new worksheet with a row for each mode of ``components``, and a mission of a year."""
    settings = FmecaSettings.checked(name=name, product=product, mission_hours=HOURS_PER_YEAR)
    return FMECAS.create(workspace, settings, new_rows(settings, (), components, as_of))


def extend_fmeca(workspace: Workspace, as_of: date, key: str, components: Sequence[Component]) -> int:
    """Add the modes of ``components`` that a worksheet lacks, and say how many that was."""
    with workspace.write(changes_logs=False):
        rows = new_rows(FMECAS.entry(workspace, key).settings, FMECAS.rows(workspace, key), components, as_of)
        return len(FMECAS.add_rows(workspace, key, rows))


def new_rows(
    settings: FmecaSettings, present: Sequence[FmecaRow], components: Sequence[Component], as_of: date
) -> list[FmecaRow]:
    """Rows for the modes of ``components`` that are not ``present``, with their rates and occurrence."""
    systems = {row.item.casefold(): row.system for row in reversed(present)}
    rows = []
    for component, mode in sources.unlisted(present, components):
        system = systems.get(component.name.casefold(), component.product or settings.product)
        row = FmecaRow(system=system, item=component.name, mode=mode.mode)
        rows.append(with_cells(row, _figures(settings, as_of, row, component, mode)))
    return rows


def refresh_fmeca(workspace: Workspace, as_of: date, fmeca: Fmeca) -> Refresh[FmecaRow]:
    return sources.refresh(
        workspace, as_of, fmeca.rows, partial(_figures, fmeca.settings, as_of), another_mode
    )


def field_gaps(
    workspace: Workspace, as_of: date, fmeca: Fmeca, confidence: float = DEFAULT_CONFIDENCE
) -> list[FieldGap]:
    """The modes of the worksheet's product that it lacks or underrates, the most frequent first."""
    return gaps_against(fmeca, observed_components(workspace, as_of, fmeca.settings), confidence)


def observed_components(workspace: Workspace, as_of: date, settings: FmecaSettings) -> Sequence[Component]:
    return field_components(workspace, as_of, settings.product) if settings.product else ()


def gaps_against(fmeca: Fmeca, components: Sequence[Component], confidence: float) -> list[FieldGap]:
    rated = {mode.row.number: mode for mode in fmeca.modes}
    listed = Listed(fmeca.rows)
    scale = fmeca.settings.scale("occurrence")
    gaps = []
    for component in components:
        for mode in sources.modes_of(component):
            rows = listed.rows(component, mode)
            rate = mode.rate_per_million_hours
            seen = None if rate is None else occurrence_step(fmeca.settings, rate)
            if rows:
                reason = _underrating(
                    fmeca.settings, [rated[row.number] for row in rows], mode, seen, confidence
                )
            else:
                # Failures of unknown mode say nothing new about an item that is already listed.
                reason = "Not in the worksheet." if component.modes or not listed.has(component) else ""
            if reason:
                gaps.append(
                    FieldGap(component, mode, tuple(rows), scale.label(seen) if seen else None, reason)
                )
    return sorted(gaps, key=lambda gap: -(gap.mode.rate_per_million_hours or 0))


def lacking_rows(fmeca: Fmeca, gaps: Sequence[FieldGap], as_of: date) -> list[FmecaRow]:
    """Rows for those of ``gaps`` that have none."""
    alone = [replace(gap.component, modes=(gap.mode,)) for gap in gaps if not gap.rows]
    return new_rows(fmeca.settings, fmeca.rows, alone, as_of)


def adopting(settings: FmecaSettings, gap: FieldGap, as_of: date) -> list[CellEdit]:
    """The edits that give an underrated mode the field's rate, ratio and occurrence.

    Where it has several rows, only the user can share the rate out, so just the likeliest changes rank.
    """
    scale = settings.scale("occurrence")
    row = max(gap.rows, key=lambda each: scale.step(each.occurrence) or 0)
    cells = _figures(settings, as_of, row, gap.component, gap.mode) if len(gap.rows) == 1 else {}
    if (scale.step(gap.field_occurrence or "") or 0) > (scale.step(row.occurrence) or 0):
        cells["occurrence"] = gap.field_occurrence
    return edits_between(row, with_cells(row, cells))


def matching(row: FmecaRow, gap: FieldGap) -> list[CellEdit]:
    """The edits that record that a row is this field mode in other words. Its figures stay as they are."""
    cells: dict[str, Cell] = {"source_key": Link.to(gap.component, gap.mode).text}
    if row.rate_per_million_hours is not None:
        cells["source"] = TYPED
    return edits_between(row, with_cells(row, cells))


def attention(workspace: Workspace, as_of: date) -> list[Attention]:
    """For the Overview: overdue actions, and field modes that a worksheet lacks or underrates."""
    found = []
    with workspace.read():
        for entry in FMECAS.entries(workspace):
            fmeca = stored_fmeca(workspace, entry.key)
            query = (("worksheet", entry.key),)
            if overdue := [mode.row for mode in fmeca.modes if mode.overdue(as_of)]:
                oldest = min(overdue, key=lambda row: row.due or as_of)
                message = (
                    f"{counted(len(overdue), 'corrective action')} overdue in the FMECA “{entry.name}”. "
                    f"{oldest.title} was due on {oldest.due}{f' ({oldest.owner})' if oldest.owner else ''}."
                )
                found.append(Attention(message, "fmeca", urgent=True, query=query))
            if gaps := field_gaps(workspace, as_of, fmeca):
                found.append(
                    Attention(f"The FMECA “{entry.name}” {gap_summary(gaps)}.", "fmeca", query=query)
                )
    return found


def gap_summary(gaps: Sequence[FieldGap]) -> str:
    """``lacks 2 modes and underrates 1 mode seen in the field``."""
    lacking = sum(not gap.rows for gap in gaps)
    counts = (("lacks", lacking), ("underrates", len(gaps) - lacking))
    return (
        " and ".join(f"{verb} {counted(count, 'mode')}" for verb, count in counts if count)
        + " seen in the field"
    )


def _figures(
    settings: FmecaSettings, as_of: date, row: FmecaRow, component: Component, mode: ModeRate
) -> dict[str, Cell]:
    """An occurrence follows the rate only while it is the suggested one: the team's own judgement stays."""
    cells = sources.source_cells(component, mode, as_of)
    if component.rate_per_million_hours is None or mode.rate_per_million_hours is None:
        return cells
    scale = settings.scale("occurrence")
    old_rate = (row.rate_per_million_hours or 0) * (1 if row.mode_ratio is None else row.mode_ratio)
    suggested_before = old_rate > 0 and scale.step(row.occurrence) == occurrence_step(settings, old_rate)
    if suggested_before or not row.occurrence:
        cells["occurrence"] = scale.label(occurrence_step(settings, mode.rate_per_million_hours))
    return cells | {"rate_per_million_hours": component.rate_per_million_hours}


def _underrating(
    settings: FmecaSettings, modes: Sequence[RatedMode], field: ModeRate, seen: int | None, confidence: float
) -> str:
    """Why the rows underrate the field's mode, if they do: by rank, or by more rate than chance explains."""
    rate = field.rate_per_million_hours
    if rate is None or seen is None:
        return ""
    scale = settings.scale("occurrence")
    ranked = max(scale.step(mode.row.occurrence or mode.suggested_occurrence or "") or 0 for mode in modes)
    if 0 < ranked < seen:
        return f"Its occurrence is {scale.label(ranked)}, but the field points to {scale.label(seen)}."
    rates = [mode.mode_rate for mode in modes if mode.mode_rate is not None]
    degrees = 2 * field.failures
    if rates and degrees and math.fsum(rates) < rate * min(1, chi_square(1 - confidence, degrees) / degrees):
        return f"Its rate is {show.figure(math.fsum(rates))}, but the field shows {show.figure(rate)}."
    return ""
