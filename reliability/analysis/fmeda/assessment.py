"""An FMEDA worksheet's figures: rates by class, safe failure fraction and diagnostic coverage."""

from collections.abc import Sequence
from dataclasses import dataclass

from reliability.analysis.worksheets.checks import Checker, adds_up, grouped
from reliability.analysis.worksheets.sources import TYPED, Link
from reliability.domain import quantities as show
from reliability.domain.categories import spelling_key
from reliability.domain.fmeda import EFFECT_SPELLINGS, FMEDA_COLUMNS, Effect, FmedaRow, FmedaSettings
from reliability.domain.quantities import counted
from reliability.domain.worksheets import Cell, RowProblem, name_key
from reliability.stats.safety import ClassRates, classify, summed


@dataclass(frozen=True)
class ClassifiedMode:
    """``rates`` is ``None`` where the row lacks a usable rate, and ``effect`` where it is not decided."""

    row: FmedaRow
    effect: Effect | None
    rates: ClassRates | None

    def cell(self, column: str) -> Cell:
        """One of the row's cells, or its rate in one class."""
        if column in ClassRates.__dataclass_fields__:
            return getattr(self.rates, column) if self.rates else None
        return self.row.cell(column)


@dataclass(frozen=True)
class Fmeda:
    """A worksheet with everything that follows from it. ``modes`` has one for each row, blank or not."""

    settings: FmedaSettings
    modes: tuple[ClassifiedMode, ...]
    rates: ClassRates
    problems: tuple[RowProblem, ...]

    @property
    def rows(self) -> tuple[FmedaRow, ...]:
        return tuple(mode.row for mode in self.modes)

    def by_component(self) -> list[tuple[str, ClassRates]]:
        """Each component's rates, the largest dangerous undetected one first."""
        counted_in = (mode for mode in self.modes if mode.rates)
        totals = (
            (same[0].row.component, summed(mode.rates for mode in same if mode.rates))
            for same in grouped(counted_in, lambda mode: name_key(mode.row.component))
        )
        return sorted(totals, key=lambda total: -total[1].dangerous_undetected)

    def contributors(self) -> list[tuple[FmedaRow, float]]:
        """The modes with a dangerous undetected rate, and that rate in FIT, the largest first."""
        rates = ((mode.row, mode.rates.dangerous_undetected) for mode in self.modes if mode.rates)
        return sorted(((row, rate) for row, rate in rates if rate), key=lambda pair: -pair[1])

    @property
    def sentence(self) -> str:
        rates = self.rates
        if not rates.total:
            return "This worksheet has no component with a failure rate yet."
        if not rates.safety_related:
            return f"None of the {show.figure(rates.total)} FIT has an effect on the safety function."
        fraction = f"The safe failure fraction is {share_at_least(rates.safe_failure_fraction)}"
        if not rates.dangerous:
            return f"{fraction}: no failure is dangerous."
        coverage = share_at_least(rates.diagnostic_coverage)
        finding = f"{fraction}, and diagnostics find {coverage} of dangerous failures."
        for row, rate in self.contributors()[:1]:
            finding += (
                f" {show.figure(rates.dangerous_undetected)} FIT stay undetected, "
                f"{show.percent(rate / rates.dangerous_undetected, 2)} of them from {row.title}."
            )
        return finding

    @property
    def caveats(self) -> tuple[str, ...]:
        left_out = sum(mode.rates is None and not mode.row.blank for mode in self.modes)
        undecided = sum(mode.effect is None and mode.rates is not None for mode in self.modes)
        uneven = any(problem.column == "mode_ratio" for problem in self.problems)
        remarks = (
            (left_out, f"{counted(left_out, 'row is', 'rows are')} left out, so the rates are too low."),
            (
                undecided,
                f"{counted(undecided, 'mode has', 'modes have')} no effect decided, "
                "counted as dangerous and undetected.",
            ),
            (uneven, "Some mode ratios are wrong, so the rates are too."),
        )
        return tuple(remark for applies, remark in remarks if applies)


def share_at_least(fraction: float | None) -> str:
    """A percentage rounded down, because 60%, 90% and 99% are thresholds that rounding must not cross."""
    return show.NO_FIGURE if fraction is None else f"{int(round(1000 * fraction, 9)) / 10:g}%"


def assess_fmeda(settings: FmedaSettings, rows: Sequence[FmedaRow]) -> Fmeda:
    """Sum quantity × FIT × mode ratio by class. Doubt about an effect or a coverage counts as the worst."""
    checker = Checker(FMEDA_COLUMNS)
    modes = tuple(_classified(row, checker) for row in rows)
    usable = {mode.row.number for mode in modes if mode.rates}
    for members in grouped((row for row in rows if row.component), lambda row: name_key(row.component)):
        # Rows with another FIT or quantity may be another part of the same name.
        kinds = grouped(members, lambda row: (row.fit, 1 if row.quantity is None else row.quantity))
        if len(kinds) > 1 and adds_up(members):
            _report_disagreement([same for same in kinds if same[0].number in usable], checker)
        else:
            for same in kinds:
                checker.check_ratios(same)
    return Fmeda(settings, modes, summed(mode.rates for mode in modes if mode.rates), checker.in_order())


def _classified(row: FmedaRow, checker: Checker) -> ClassifiedMode:
    if row.blank:
        return ClassifiedMode(row, None, None)
    bad = checker.bad_cells(row)
    effect = EFFECT_SPELLINGS.get(spelling_key(row.effect))
    if effect is None:
        fault = (
            f"Effect “{row.effect}” is not safe, dangerous or none"
            if row.effect
            else "It has no effect decided"
        )
        checker.report(row, "effect", f"{fault}, so it counts as dangerous and undetected.")
    for column, noun in (
        ("component", "component"),
        ("mode", "failure mode"),
        ("fit", "FIT"),
        ("mode_ratio", "mode ratio"),
    ):
        if row.cell(column) is None and column not in bad:
            checker.report(row, column, f"It has no {noun}.")
    if row.quantity not in (None, 1) and row.source != TYPED and (link := Link.of(row)) and link.product:
        checker.report(
            row, "quantity", "A rate from the field covers all such parts in a unit: use quantity 1."
        )
    if row.fit is None or row.mode_ratio is None or bad - {"coverage"}:
        return ClassifiedMode(row, effect, None)
    fit = (1 if row.quantity is None else row.quantity) * row.fit * row.mode_ratio
    coverage = (row.coverage or 0) if effect and not bad else 0
    return ClassifiedMode(row, effect, classify(fit, effect or Effect.DANGEROUS, coverage))


def _report_disagreement(kinds: Sequence[Sequence[FmedaRow]], checker: Checker) -> None:
    for other, *_ in kinds[1:]:
        first = kinds[0][0]
        column, name = ("fit", "FIT") if other.fit != first.fit else ("quantity", "quantity")
        checker.report(
            other,
            column,
            f"Its {name} differs from row {first.number}'s. Each mode of a component has the component's "
            "quantity and its whole FIT.",
        )
