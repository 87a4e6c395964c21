"""Findings and signals on synthetic fleets whose truth is known."""

from datetime import date, timedelta

import numpy as np
import pytest

from reliability.analysis.examples import fill_example
from reliability.analysis.logs.files import load_logs
from reliability.analysis.mtbf import fleet_mtbf
from reliability.analysis.trends import FALSE_ALARM_RATE, Kind, attention, rate_findings
from reliability.analysis.trends.calendar import months_later, period_starts
from reliability.analysis.trends.comparison import Standing, compare
from reliability.analysis.trends.fleet import aged_fleets
from reliability.analysis.trends.over_time import over_time
from reliability.analysis.trends.returns import forecast_returns, pareto, returns_by_shipment
from reliability.analysis.trends.signals import product_signals
from reliability.analysis.workspaces import Workspace
from reliability.domain.scope import Scope
from tests.support import NEW_YEAR, csv

DAYS = 1000
START = NEW_YEAR - timedelta(DAYS)
SCOPE = Scope(NEW_YEAR)


def simulated(rates, *, units, seed, retiring=()):
    """Logs of products whose failures a day are ``rate(age, day, delivery day)``, in eight batches each.

    A unit of a ``retiring`` product leaves service when it fails.
    """
    random, days = np.random.default_rng(seed), np.arange(DAYS)
    dates = [str(START + timedelta(day)) for day in range(DAYS)]
    deliveries, failures = ["product,serial,delivered,retired,batch,customer"], ["serial,failed,part"]
    for product, rate in rates.items():
        starts = random.integers(0, DAYS, (units, 1))
        chances = rate(np.maximum(days - starts, 0), days, starts) * (days >= starts)
        failed = random.random((units, DAYS), dtype=np.float32) < chances
        for unit, start in enumerate(starts[:, 0]):
            when = failed[unit].nonzero()[0][: 1 if product in retiring else None]
            retired = dates[when[0]] if product in retiring and when.size else ""
            serial = f"{product}-{unit}"
            deliveries.append(f"{product},{serial},{dates[start]},{retired},B{start * 8 // DAYS},C{unit % 3}")
            failures += [f"{serial},{dates[day]},Part {random.integers(3)}" for day in when]
    return load_logs(csv("\n".join(deliveries), "deliveries.csv"), csv("\n".join(failures), "failures.csv"))


@pytest.fixture(scope="module")
def planted():
    rates = {
        "Early": lambda age, day, start: 2e-4 + 4e-3 * np.exp(-age / 30),
        "Worn": lambda age, day, start: 4e-3 * (age / DAYS) ** 2,
        "Fixed": lambda age, day, start: np.where(day < 600, 12e-4, 2e-4),
        "Declining": lambda age, day, start: np.where(day < 750, 1e-4, 8e-4),
        "Spike": lambda age, day, start: np.where((day >= DAYS - 61) & (day < DAYS - 31), 2e-3, 3e-4),
        "Batch": lambda age, day, start: np.where(start * 8 // DAYS == 3, 15e-4, 3e-4),
    }
    return simulated(rates, units=600, seed=1)


@pytest.fixture(scope="module")
def demo():
    workspace = Workspace()
    fill_example(workspace, "demo fleet", last_day=NEW_YEAR)
    return workspace


def test_constant_rate_fleets_raise_false_alarms_within_the_stated_rate():
    rates = {f"P{index}": lambda *_, rate=(5e-4, 2e-3)[index % 2]: rate for index in range(600)}
    workspace = simulated(rates, units=60, seed=2, retiring=set(list(rates)[::3]))
    with workspace.read():
        findings = rate_findings(workspace, NEW_YEAR).values()
        signals = [
            product_signals(workspace, SCOPE, fleet, FALSE_ALARM_RATE)
            for fleet in aged_fleets(workspace, SCOPE, "batch")
        ]
        assert attention(workspace, NEW_YEAR) == []
    assert np.mean([finding.kind is Kind.STEADY for finding in findings]) > 0.8
    assert 0 < np.mean([finding.contradicts_constant_rate for finding in findings]) <= FALSE_ALARM_RATE
    assert 0 < np.mean([bool(each) for each in signals]) <= FALSE_ALARM_RATE


@pytest.mark.parametrize(
    ("product", "kind", "meaning"),
    [
        ("Early", Kind.EARLY_LIFE, "too good for new units"),
        ("Worn", Kind.WEARING_OUT, "will fall as the fleet ages"),
        ("Fixed", Kind.IMPROVING, "If the failure log is complete"),
        ("Declining", Kind.WORSENING, "too good for the fleet as it is today"),
    ],
)
def test_a_planted_trend_is_found_and_named(planted, product, kind, meaning):
    finding = rate_findings(planted, NEW_YEAR)[product]
    assert (finding.kind, finding.contradicts_constant_rate) == (kind, True)
    assert meaning in finding.sentence


def test_a_bad_batch_and_a_bad_month_are_signals(planted):
    messages = "\n".join(each.message for each in attention(planted, NEW_YEAR))
    assert "Batch: batch B3 fails" in messages
    assert "Spike: Nov 2024 had" in messages
    history = over_time(planted, SCOPE.where("product", "Spike"), "month", 0.9)
    assert [period.name for period in history.periods if not period.in_control] == ["Nov 2024"]


def test_the_oldest_batch_of_a_product_that_wears_out_is_not_called_bad(planted):
    comparison = compare(planted, SCOPE, "Worn", "batch", 0.9)
    assert (comparison.groups[0].tally.name, comparison.groups[0].standing) == ("B0", Standing.MAY_BE_AGE)
    assert not comparison.standing(Standing.WORSE)


def test_the_forecast_follows_wear_out(planted):
    # The true rate, integrated over the next year for ages spread evenly up to 1,000 days.
    truth = 600 * 4 / 12 * (1.365**4 - 0.365**4 - 1)
    total = forecast_returns(planted, SCOPE, "Worn", 0.9).figures.total
    assert total.lower < truth < total.upper < 2 * total.lower


def test_the_demo_fleets_bad_batch_and_worn_part_are_found(demo):
    worn, batch = (each.message for each in attention(demo, NEW_YEAR))
    assert worn.startswith("FT-12 fan tray: the part “Fan bearing” is wearing out")
    assert batch.startswith("PS-480 power supply: batch PS-07 fails")
    findings = rate_findings(demo, NEW_YEAR)
    assert {name[:2]: finding.kind for name, finding in findings.items()} == {
        "CT": Kind.STEADY,
        "FT": Kind.WEARING_OUT,
        "IO": Kind.STEADY,
        "PS": Kind.EARLY_LIFE,
        "RX": Kind.TOO_LITTLE_DATA,
    }
    assert "PS-07" not in findings["PS-480 power supply"].sentence


@pytest.mark.parametrize("step", ["month", "quarter"])
def test_periods_shipments_and_causes_add_up_to_the_mtbf_page(planted, step):
    scope, whole = SCOPE.where("product", "Batch"), fleet_mtbf(planted, NEW_YEAR)["Batch"]
    history = over_time(planted, scope, step, 0.9)
    last = history.periods[-1]
    assert (last.cumulative.mtbf, last.cumulative.lower) == pytest.approx(
        (whole.estimate.mtbf, whole.estimate.lower)
    )
    year_before = fleet_mtbf(planted, date(2024, 1, 1))["Batch"]
    assert last.rolling.hours == pytest.approx(whole.hours - year_before.hours)
    assert sum(period.expected for period in history.periods) == pytest.approx(whole.relevant)
    cohorts = returns_by_shipment(planted, scope, step)
    assert sum(each.shipped for each in cohorts) == whole.units
    assert sum(sum(each.returns) for each in cohorts) == whole.relevant
    bars = pareto(planted, scope, "part", relevant_only=True)
    assert [bar.failures for bar in bars] == sorted((bar.failures for bar in bars), reverse=True)
    assert (sum(bar.failures for bar in bars), bars[-1].cumulative_share) == (whole.relevant, 1)
    verdicts = [
        history.against(target) for target in (whole.estimate.lower - 1, whole.estimate.mtbf - 1, 1e9)
    ]
    assert [words in said for words, said in zip(("met", "not proven", "missed"), verdicts, strict=True)] == [
        True
    ] * 3


def test_failures_that_name_only_their_product_are_still_tested_by_date():
    failures = "\n".join(f"Pump,2024-12-{day:02}" for day in range(1, 13))
    workspace = load_logs(
        csv("product,quantity,delivered\nPump,50,2023-01-01"), csv(f"product,failed\n{failures}")
    )
    finding = rate_findings(workspace, NEW_YEAR)["Pump"]
    assert (finding.kind, finding.by_age) == (Kind.WORSENING, None)


def test_a_service_summary_has_no_dates(case_study):
    finding = rate_findings(case_study.workspace, NEW_YEAR)["Unit 1"]
    assert (finding.kind, finding.contradicts_constant_rate) == (Kind.NO_DATES, False)
    assert attention(case_study.workspace, NEW_YEAR) == []


def test_the_calendar():
    assert months_later(date(2024, 1, 31), 1) == date(2024, 2, 29)
    assert months_later(date(9999, 12, 1), 3) == date.max
    assert period_starts(date(2024, 8, 20), NEW_YEAR, "quarter", 9) == (date(2024, 7, 1), date(2024, 10, 1))
    assert period_starts(date(1900, 1, 1), date(2024, 3, 2), "month", 2) == (
        date(2024, 2, 1),
        date(2024, 3, 1),
    )
