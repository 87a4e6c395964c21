"""The sheets that lead from hours and failures to each system's failure rate."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from reliability.domain.quantities import MILLION
from reliability.domain.tally import Tally
from reliability.report.workbook import formulas as fx
from reliability.report.workbook.formulas import Formula
from reliability.report.workbook.layout import RATE, WHOLE, Row, Sheet, between
from reliability.stats.series import SeriesRates, SeriesUnit

_FAILURES = between(0, 1e9, whole=True)


@dataclass(frozen=True)
class Counts:
    hours: Formula
    failures: Formula


@dataclass(frozen=True)
class UnitCells:
    """One unit's rates. One whose rate is assumed has no ``hours``."""

    hours: Formula | None
    observed: Formula
    planning: Formula


@dataclass(frozen=True)
class SystemCells:
    """``gamma`` is the shape and scale of the Fay-Feuer limit, unless every rate is assumed."""

    observed: Formula
    planning: Formula
    assumed: Formula
    gamma: tuple[Formula, Formula] | None

    def conservative(self, confidence: Formula) -> Formula:
        if self.gamma is None:
            return self.planning
        return fx.MAX(self.planning, self.assumed + fx.GAMMA_INV(confidence, *self.gamma))


def write_products(sheet: Sheet, products: Sequence[Tally], count_excluded: Formula) -> dict[str, Counts]:
    sheet.heading(
        "Field evidence", "Hours and failures of the whole fleet. Unreviewed failures count as relevant."
    )
    sheet.header("Product", "Operating hours", "Relevant failures", "Excluded failures", "Failures counted")
    cells = {}
    for tally in products:
        row = sheet.row()
        row.text(tally.name)
        hours = row.input(tally.hours, WHOLE, between(0, 1e15))
        relevant = row.input(tally.relevant, WHOLE, _FAILURES)
        excluded = row.input(tally.non_relevant, WHOLE, _FAILURES)
        counted = row.formula(relevant + fx.IF(count_excluded.equals("yes"), excluded, 0), WHOLE)
        cells[tally.name] = Counts(hours, counted)
    return cells


def write_units(
    sheet: Sheet, units: Sequence[SeriesUnit], products: Mapping[str, Counts], confidence: Formula
) -> dict[str, UnitCells]:
    sheet.heading(
        "Each unit's MTBF and rate",
        "Rates are per million hours. The planning rate is the observed one or, where nothing has failed, "
        "its 50% upper bound. Bounds are chi-square, for a watch that ended on a date.",
    )
    sheet.header(
        "Unit",
        "Hours T",
        "Failures r",
        "Observed rate",
        "Planning rate",
        "MTBF, h",
        "At least (one-sided), h",
        "Two-sided from, h",
        "Two-sided to, h",
    )
    cells = {}
    for unit in units:
        row = sheet.row()
        pool = [tally.name for tally in unit.evidence]
        if not pool:
            row.text(f"{unit.name} (assumed rate)")
            row.skip(2)
            rate = row.input(unit.assumed_rate, RATE, between(0, 1e9))
            cells[unit.name] = UnitCells(None, rate, row.formula(rate, RATE))
            row.skip(4)
            continue
        own = [name.lower() for name in pool] == [unit.name.lower()]
        row.text(unit.name if own else f"{unit.name} (from {', '.join(pool)})")
        cells[unit.name] = _measured_unit(row, [products[name] for name in pool], confidence)
    return cells


def _measured_unit(row: Row, pool: Sequence[Counts], confidence: Formula) -> UnitCells:
    hours = row.formula(fx.total(each.hours for each in pool), WHOLE)
    failures = row.formula(fx.total(each.failures for each in pool), WHOLE)
    observed = row.formula(MILLION * failures / hours, RATE)
    planning = row.formula(fx.IF(failures > 0, observed, MILLION * fx.CHISQ_INV(0.5, 2) / (2 * hours)), RATE)
    row.formula(fx.IF(failures > 0, hours / failures, "no failure"), WHOLE)
    for chance in (confidence, (1 + confidence) / 2):
        row.formula(fx.ROUNDDOWN(2 * hours / fx.CHISQ_INV(chance, 2 * failures + 2), 0), WHOLE)
    upper = 2 * hours / fx.CHISQ_INV((1 - confidence) / 2, 2 * failures)
    row.formula(fx.IF(failures > 0, upper, "no limit"), WHOLE)
    return UnitCells(hours, observed, planning)


def write_systems_note(sheet: Sheet) -> None:
    sheet.heading(
        "Each system's failure rate",
        "A system's rate is the sum of its units' rates, per million hours. The conservative rate is the "
        "larger of the planning rate and Fay and Feuer's upper limit, a gamma quantile. In that limit a "
        "product's weight w is what one more of its failures would add to the system's rate, over every "
        "unit that draws on it.",
    )


def write_system(
    sheet: Sheet,
    name: str,
    system: SeriesRates,
    units: Mapping[str, UnitCells],
    products: Mapping[str, Counts],
    confidence: Formula,
) -> SystemCells:
    sheet.heading(name)
    sheet.header("Unit", "Quantity", "Observed rate", "Planning rate")
    observed, planning, assumed = [], [], []
    shares: dict[str, list[Formula]] = {}
    for unit in system.units:
        row, cells = sheet.row(), units[unit.name]
        row.text(unit.name)
        quantity = row.input(unit.quantity, WHOLE, between(1, 1e6, whole=True))
        observed.append(row.formula(quantity * cells.observed, RATE))
        planning.append(row.formula(quantity * cells.planning, RATE))
        if cells.hours is None:
            assumed.append(planning[-1])
        else:
            for tally in unit.evidence:
                shares.setdefault(tally.name, []).append(MILLION * quantity / cells.hours)
    gamma = _fay_feuer(sheet, shares, products) if shares else None
    result = SystemCells(
        assumed=_line(sheet, "Assumed rates, added as they are", fx.total(assumed)),
        observed=_line(sheet, "Observed rate (the best case)", fx.SUM(fx.span(observed)), "result"),
        planning=_line(sheet, "Planning rate", fx.SUM(fx.span(planning)), "result"),
        gamma=gamma,
    )
    _line(sheet, "Conservative rate", result.conservative(confidence), "result")
    return result


def _fay_feuer(
    sheet: Sheet, shares: Mapping[str, list[Formula]], products: Mapping[str, Counts]
) -> tuple[Formula, Formula]:
    sheet.header("Evidence", "Weight w", "Failures r", "")
    weight_cells, failure_cells = [], []
    for product, terms in shares.items():
        row = sheet.row()
        row.text(product)
        weight_cells.append(row.formula(fx.total(terms), RATE))
        failure_cells.append(row.formula(products[product].failures, WHOLE))
        row.skip()
    weights, failures = fx.span(weight_cells), fx.span(failure_cells)
    sheet.header("Result", "", "", "")
    largest = _line(sheet, "Largest weight m", fx.MAX(weights))
    mean = _line(sheet, "Mean: Σ w·r + m", fx.SUMPRODUCT(weights, failures) + largest)
    variance = _line(sheet, "Variance: Σ w²·r + m²", fx.SUMPRODUCT(weights, weights, failures) + largest**2)
    return _line(sheet, "Gamma shape", mean**2 / variance), _line(sheet, "Gamma scale", variance / mean)


def _line(sheet: Sheet, label: str, formula: Formula, look: str = "formula") -> Formula:
    row = sheet.row()
    row.text(label)
    cell = row.formula(formula, RATE, look)
    row.skip(2)
    return cell
