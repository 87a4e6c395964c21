"""How long do units last, going by a table of ages or a Nevada chart? Neither needs a workspace."""

from dataclasses import dataclass, replace
from pathlib import Path

from reliability.analysis.life_tables.ages import lives_by_mode, read_ages
from reliability.analysis.life_tables.nevada import CONVENTIONS, Convention, NevadaChart, read_nevada
from reliability.analysis.trends.life import Life, life_of
from reliability.domain.life_tables import AGES, LIFE_KINDS, NEVADA
from reliability.domain.problems import Problem
from reliability.domain.quantities import DEFAULT_CONFIDENCE, counted
from reliability.domain.tables import CheckedTable, ReadOptions, Source
from reliability.ingest import check_mapping_used, peek, read_table

__all__ = ["CONVENTIONS", "Convention", "TableLife", "life_from_file", "life_from_table"]


@dataclass(frozen=True)
class TableLife:
    """``chart`` is given for a Nevada chart, and ``modes`` for a table of ages that names them."""

    life: Life
    units: int
    modes: tuple[Life, ...]
    chart: NevadaChart | None
    rows_left_out: int
    problems: tuple[Problem, ...]

    @property
    def caveats(self) -> tuple[str, ...]:
        left_out = f"{counted(self.rows_left_out, 'row')} could not be used, and the fit is without them."
        return (*[left_out] * bool(self.rows_left_out), *self.life.caveats)


def life_from_file(
    file: str | Source,
    confidence: float = DEFAULT_CONFIDENCE,
    *,
    convention: Convention = "intervals",
    options: ReadOptions | None = None,
) -> TableLife:
    """Fit a Weibull to a table of ages or a Nevada chart, whichever the file is, in its own unit of age.

    ``convention`` says when a Nevada chart's returns failed: within their period, or at its end.
    """
    source = Path(file) if isinstance(file, str) else file
    table = read_table(source, LIFE_KINDS, _by_position(source, options or ReadOptions()))
    check_mapping_used([table], options)
    return life_from_table(table, confidence, convention=convention)


def life_from_table(table: CheckedTable, confidence: float, *, convention: Convention) -> TableLife:
    if table.kind is AGES:
        ages, problems, left_out = read_ages(table)
        life = life_of(table.file, ages.life_data(ages.failed), confidence, ages.unit)
        units, modes, chart = round(ages.quantity.sum()), lives_by_mode(ages, confidence), None
    else:
        chart, problems, left_out = read_nevada(table, convention)
        life = life_of(table.file, chart.life_data(), confidence, " periods")
        units, modes = sum(cohort.shipped for cohort in chart.cohorts), ()
    return TableLife(
        life, units, modes, chart, table.set_aside_count + left_out, (*problems, *table.problems)
    )


def _by_position(source: Source, options: ReadOptions) -> ReadOptions:
    """Takes a table with unknown headers for a Nevada chart if it has one's staircase of blanks."""
    seen = peek(source, LIFE_KINDS, options)
    if not seen.missing or len(seen.headers) < 4 or len(seen.sample) < 2:
        return options
    first, second = ([bool(cell) for cell in row[1:4]] for row in seen.sample[:2])
    if first != [True, True, True] or second != [True, False, True]:
        return options
    positions = dict(zip(NEVADA.field_names, seen.headers, strict=False))
    return replace(options, mapping={**positions, **options.mapping})
