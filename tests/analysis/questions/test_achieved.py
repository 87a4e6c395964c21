from datetime import date

import pytest

from reliability.analysis.logs.files import load_logs
from reliability.analysis.questions.achieved import MOST_PERIODS, achieved_availability, customer_scope
from reliability.analysis.studies.availability import assess_study
from reliability.domain.errors import InputError
from reliability.domain.scope import Scope
from reliability.domain.study import Study
from tests.support import NEW_YEAR, csv
from tests.support_questions import only, published

DELIVERIES = """
    product,serial,delivered,customer
    Pump,P1,2024-01-01,North
    Pump,P2,2024-01-01,North
    Pump,P3,2024-01-01,South
    Valve,V1,2024-01-01,North
"""
FAILURES = """
    serial,failed,repair_hours,returned,category
    P1,2024-03-31,30,,Part design
    P2,2024-05-01,,2024-05-05,Outside supplier's control
    P2,2024-08-01,,,
    P1,2024-09-01,,,Found in maintenance
    P3,2024-10-01,6,2024-10-11,No fault found
    V1,2024-02-01,500,,
"""
STUDY = Study.checked(
    target=0.9999, mttr_hours=70, systems={"Set": {"Pump": 1}}, configurations=only(1, 2, "Set")
)
YEAR = 8784


@pytest.fixture(scope="module")
def fleet():
    return load_logs(csv(DELIVERIES), csv(FAILURES, "failures.csv"))


def achieved(fleet, customer="North", study=STUDY, **choices):
    result = assess_study(fleet, study, NEW_YEAR)
    return achieved_availability(fleet, customer_scope(fleet, NEW_YEAR, customer), result, **choices)


def test_downtime_is_split_at_a_periods_end_and_adds_up(fleet):
    found = achieved(fleet)
    assert [(each.name, each.all_causes.failures, each.all_causes.hours) for each in found.periods] == [
        ("Q1 2024", 1, 24),
        ("Q2 2024", 1, 6 + 96),
        ("Q3 2024", 1, 70),
        ("Q4 2024", 0, 0),
    ]
    assert found.to_date.all_causes.hours == 196
    assert (
        found.to_date.operating_hours == sum(each.operating_hours for each in found.periods) == 2 * YEAR - 96
    )
    assert [each.all_causes.meets_target for each in found.periods] == [True, False, False, True]


def test_with_and_without_failures_outside_the_suppliers_control(fleet):
    found = achieved(fleet)
    for downtime, hours, meets in (
        (found.to_date.all_causes, 196, False),
        (found.to_date.supplier, 100, True),
    ):
        share = hours / (2 * YEAR - 96 + hours)
        assert (downtime.unit_unavailability, downtime.configuration_unavailability) == pytest.approx(
            (share, share**2)
        )
        assert downtime.meets_target is meets
    assert "which misses 0.9999. Without those failures it is 0.9999676, which meets it." in found.sentence
    assert "1 of 3 failures has no downtime logged. Each is charged 70 h." in found.caveats
    assert "an estimate" in found.caveats[0]


def test_an_untimed_failure_is_charged_the_logged_mean_where_that_is_longer(fleet):
    assert achieved(fleet, study=STUDY.changed(mttr_hours=1)).to_date.all_causes.hours == 126 + 63


@pytest.mark.parametrize(("basis", "hours"), [("repair", 6), ("away", 240)])
def test_downtime_as_repair_hours_or_time_away(fleet, basis, hours):
    assert achieved(fleet, "south", downtime=basis).to_date.supplier.hours == hours


def test_since_a_day_counts_only_the_downtime_after_it(fleet):
    found = achieved(fleet, since=date(2024, 5, 3), period="year")
    assert (found.to_date.start, found.to_date.all_causes.hours) == (date(2024, 5, 3), 48 + 70)


def test_without_a_study_every_product_is_measured(fleet):
    found = achieved_availability(fleet, Scope(date(2024, 2, 10)), period="month")
    # The valve's repair is still going on at the end of the as-of day.
    assert found.to_date.all_causes.unit_unavailability == pytest.approx(240 / (4 * 40 * 24 + 240))
    assert found.to_date.all_causes.meets_target is None


def test_a_configuration_is_not_estimated_where_one_of_its_units_has_no_hours(fleet):
    found = achieved(fleet, "South", STUDY.changed(systems={"Set": {"Pump": 1, "Valve": 1}}))
    assert found.to_date.all_causes.configuration_unavailability is None
    assert "Some of its units have no operating hours here, so it can't be estimated." in found.caveats


def test_a_long_history_is_kept_whole_in_a_bounded_number_of_periods(fleet):
    found = achieved_availability(fleet, Scope(date(2044, 1, 1)).where("product", "Valve"), period="month")
    assert len(found.periods) == MOST_PERIODS
    assert (found.periods[0].name, found.periods[0].all_causes.hours) == ("Before 2034-02", 500)


def test_logs_that_cannot_say_get_no_figure():
    untimed = load_logs(
        csv(DELIVERIES), csv("serial,failed,returned\nP1,2024-03-31,2024-03-31", "failures.csv")
    )
    for workspace, reason in (
        (untimed, "downtime logged"),
        (published()[0].workspace, "no dated operating hours"),
    ):
        found = achieved_availability(workspace, Scope(NEW_YEAR))
        assert found.to_date is None
        assert reason in found.sentence


def test_an_unknown_customer_is_refused(fleet):
    with pytest.raises(InputError, match=r"customer “East” has no units .* North, South"):
        customer_scope(fleet, NEW_YEAR, "East")
