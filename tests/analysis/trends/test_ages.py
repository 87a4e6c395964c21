"""From dated logs to ages. One workspace holds a product for each rule."""

from datetime import date

import pytest

from reliability.analysis.logs.files import load_logs
from reliability.analysis.mtbf import fleet_mtbf
from reliability.analysis.trends.ageing import ageing, lives_by
from reliability.analysis.trends.fleet import aged_fleet
from reliability.analysis.trends.returns import forecast_returns
from reliability.domain.errors import InputError, NoEstimateError
from reliability.domain.scope import Scope
from reliability.domain.settings import ProductSettings
from reliability.store.ages import ages
from reliability.store.settings import save_product_settings
from tests.support import csv

DAY = 24
SCOPE = Scope(date(2024, 4, 10))  # 100 days after 1 January

DELIVERIES = """
    product,serial,quantity,delivered,retired,hours_per_day,hours,hours_date,customer,batch
    Moved,M1,,2024-01-01,2024-01-21,,,,North,
    Moved,M1,,2024-03-01,,,,,South,
    Moved,M2,,2024-01-01,2024-01-31,,,,North,
    Moved,M2,,2024-03-01,,,,,South,
    Overlap,O1,,2024-01-01,,12,,,,
    Overlap,O1,,2024-02-01,,12,,,,
    Meter,T1,,2024-01-01,,,500,2024-02-20,,
    Meter,T2,,,,,900,2024-04-01,,
    Meter,T3,,,2024-03-01,,300,,,
    Lot,,3,2024-01-01,,,,,,L1
    Lot,,2,2024-02-10,,,,,,L2
    Singles,S1,,2024-01-01,,,,,,
    Singles,S2,,2024-01-01,,,,,,
    Singles,S3,,2024-01-01,,,,,,
    Singles,S4,,2024-02-10,,,,,,
    Singles,S5,,2024-02-10,,,,,,
    Crowded,,2,2024-01-01,,,,,,C1
    Odd,D1,,2024-01-01,,,,,,
    Odd,D2,,2024-02-01,,,,,,
    Odd,D3,,2024-01-01,,,,,,
    Clocks,K1,,2024-01-01,,,,,,
"""
FAILURES = """
    reference,product,serial,batch,failed,returned,hours,category,mode
    away,Moved,M1,,2024-01-06,2024-01-11,,,
    second spell,Moved,M1,,2024-03-11,,,,
    late entrant,Moved,M2,,2024-03-21,,,,
    overlap,Overlap,O1,,2024-02-10,,,,
    prorated,Meter,T1,,2024-01-11,,,,
    after reading,Meter,T1,,2024-03-15,,,,
    own reading,Meter,T2,,2024-02-01,,400,,
    undated,Meter,T2,,2024-03-01,,,,
    at retirement,Meter,T3,,2024-03-01,,,,
    lot 1,Lot,,L1,2024-01-11,,,,
    lot 2,Lot,,L1,2024-03-11,,,,
    lot 3,Lot,,L2,2024-03-01,,,,
    single 1,Singles,S1,,2024-01-11,,,,Leak
    single 2,Singles,S2,,2024-03-11,,,,leak
    single 3,Singles,S4,,2024-03-01,,,,Leak
    crowded 1,Crowded,,C1,2024-01-11,,,,
    crowded 2,Crowded,,C1,2024-01-21,,,,
    crowded 3,Crowded,,C1,2024-01-31,,,,
    dead,Odd,D1,,2024-01-01,,,,
    again,Odd,D1,,2024-01-31,,,,
    too soon,Odd,D2,,2024-01-20,,,,
    excluded,Odd,D3,,2024-01-11,,,No fault found,
    counted,Odd,D3,,2024-02-20,,,,
    nameless,Odd,,,2024-02-20,,,,
    slow meter,Clocks,K1,,2024-01-31,,240,,
"""


def loaded(**settings):
    workspace = load_logs(csv(DELIVERIES, "deliveries.csv"), csv(FAILURES, "failures.csv"))
    for product in ("Lot", "Singles") if settings else ():
        save_product_settings(workspace, product, ProductSettings(**settings))
    return workspace


@pytest.fixture(scope="module")
def fleet():
    return loaded()


def curve(workspace, product, scope=SCOPE):
    mcf = ageing(workspace, scope, product, 0.9).mcf
    return dict(zip(mcf.ages.tolist(), mcf.at_risk.tolist(), strict=True))


def test_each_failure_has_its_units_operating_hours(fleet):
    with ages(fleet) as database:
        query = "SELECT reference, age_hours FROM failures JOIN failure_ages() ON failure_id = id"
        found = dict(database.execute(query).fetchall())
    expected = {
        "away": 5 * DAY,
        "second spell": (20 - 5 + 10) * DAY,
        "overlap": 40 * 12,
        "prorated": 100,
        "after reading": None,
        "own reading": 400,
        "undated": None,
        "at retirement": 300,
        "lot 3": 20 * DAY,
        "too soon": 0,
        "nameless": None,
    }
    assert {name: found[name] for name in expected} == pytest.approx(expected)


def test_the_hours_by_age_are_the_hours_behind_mtbf(fleet):
    for group in fleet_mtbf(fleet, SCOPE.as_of).groups:
        aged = aged_fleet(fleet, SCOPE, group.name)
        assert aged.histories.risk_set.total_time == pytest.approx(group.hours), group.name
        assert aged.counts.logged == group.relevant, group.name
    assert aged_fleet(fleet, SCOPE, "Moved").calendar.total_time == pytest.approx((15 + 40 + 30 + 40) * DAY)


def test_under_a_filter_a_unit_enters_at_the_age_it_had_reached(fleet):
    south = SCOPE.where("customer", "South")
    assert curve(fleet, "Moved", south) == {25 * DAY: 1, 50 * DAY: 2}
    # M1 had already failed in the north, so only M2 can have a first failure here.
    lives = aged_fleet(fleet, south, "Moved").lives()
    assert (lives.failure_age.tolist(), lives.total_time) == ([50 * DAY], 20 * DAY)


@pytest.mark.parametrize("scrapped", [False, True])
def test_a_lot_gives_the_same_as_its_units_one_by_one(scrapped):
    workspace = loaded(scrapped_on_failure=scrapped)
    lot, singles = (ageing(workspace, SCOPE, product, 0.9) for product in ("Lot", "Singles"))
    assert lot.mcf.at_risk.tolist() == singles.mcf.at_risk.tolist() == ([5, 4, 2] if scrapped else [5, 5, 3])
    assert lot.mcf.standard_errors == pytest.approx(singles.mcf.standard_errors)
    assert lot.trend.laplace == pytest.approx(singles.trend.laplace)
    assert lot.life.fit.scale.interval == pytest.approx(singles.life.fit.scale.interval)
    ahead = [forecast_returns(workspace, SCOPE, product, 0.9) for product in ("Lot", "Singles")]
    assert ahead[0] == ahead[1]
    assert ahead[0].units == (2 if scrapped else 5)


def test_a_lot_has_no_more_first_failures_than_units(fleet):
    result = ageing(fleet, SCOPE, "Crowded", 0.9)
    assert (result.mcf.values[-1], result.life.data.failures) == (1.5, 2)


def test_failures_that_have_no_place_by_age_are_left_out_visibly(fleet):
    result = ageing(fleet, SCOPE, "Odd", 0.9)
    assert result.mcf.ages.tolist() == [30 * DAY, 50 * DAY]
    # The unit that was dead on arrival has no first life; the non-relevant failure ends none.
    assert result.life.data.failure_age.tolist() == [50 * DAY]
    said = " ".join(result.caveats)
    for words in ("1 failure with no age", "1 failure dead on arrival", "1 failure dated before", "33% of"):
        assert words in said


def test_meters_that_disagree_with_the_calendar_are_reported(fleet):
    assert "read 33% of the hours counted" in ageing(fleet, SCOPE, "Clocks", 0.9).caveats[0]
    assert aged_fleet(fleet, SCOPE, "Meter").meter_ratio is None


def test_modes_match_regardless_of_case(fleet):
    (leak,) = lives_by(fleet, SCOPE, "Singles", "mode", 0.9)
    assert (leak.name.lower(), leak.fit.failures) == ("leak", 3)


def test_warranty_ends_the_watch_and_the_reporting_fraction_scales_it():
    workspace = loaded(warranty_months=2, reporting_fraction=0.5)
    result = ageing(workspace, SCOPE, "Singles", 0.9)
    assert result.mcf.values == pytest.approx([1 / 2.5, 2 / 2.5])
    assert result.power_law.data.total_time == pytest.approx(
        fleet_mtbf(workspace, SCOPE.as_of)["Singles"].hours
    )
    with pytest.raises(NoEstimateError, match="under warranty"):
        forecast_returns(workspace, SCOPE, "Singles", 0.9)
    # On 1 April two units have nine days of warranty left, and 2 reports have come from 282 unit-days.
    ahead = forecast_returns(workspace, Scope(date(2024, 4, 1)), "Singles", 0.9).figures
    assert [each.value for each in ahead.periods[:2]] == pytest.approx([2 / 282 * 18, 0])


def test_a_forecast_counts_non_relevant_returns_unless_told_not_to(fleet):
    every, relevant = (
        forecast_returns(fleet, SCOPE, "Odd", 0.9, relevant_only=only) for only in (False, True)
    )
    assert every.figures.total.value == pytest.approx(6 / 269 * 3 * 365)
    assert relevant.figures.total.value == pytest.approx(5 / 269 * 3 * 365)
    assert every.cost(100).value == pytest.approx(100 * every.figures.total.value)


def test_an_unknown_product_is_refused(fleet):
    with pytest.raises(InputError, match="no product “Nothing”"):
        ageing(fleet, SCOPE, "Nothing", 0.9)
