"""The counting rules, a scenario each. Every expected figure is worked out by hand from the dates."""

import random
from datetime import date, timedelta

import pytest

from reliability.analysis.data_quality import data_problems
from reliability.analysis.mtbf import fleet_mtbf
from reliability.domain.scope import Scope
from reliability.domain.settings import ProductSettings
from reliability.store.periods import first_day, period_tallies
from reliability.store.settings import save_product_settings

DAY = 24
END = date(2024, 4, 10)  # 100 days into 2024


def total(workspace, as_of=END, **settings):
    if settings:
        save_product_settings(workspace, "Product", ProductSettings(**settings))
    return fleet_mtbf(workspace, as_of).total


def messages(workspace, as_of=END):
    return " ".join(map(str, data_problems(workspace, as_of)))


def test_service_starts_after_the_commissioning_delay_unless_it_is_logged(logs):
    workspace = logs("delivered,in_service\n2024-01-01,\n2024-01-01,2024-01-03")
    assert total(workspace, commissioning_delay_days=10).hours == (90 + 98) * DAY


def test_a_rows_own_duty_beats_the_products(logs):
    workspace = logs("delivered,hours_per_day,quantity\n2024-01-01,,2\n2024-01-01,12,")
    assert total(workspace, hours_per_day=8).hours == 2 * 800 + 1200


def test_a_time_of_day_counts(logs):
    assert total(logs("delivered\n2024-04-09 18:00:00")).hours == 6


@pytest.mark.parametrize(("as_of", "hours"), [(date(2024, 1, 11), 200), (END, 1000), (date(2023, 1, 1), 0)])
def test_a_meter_is_per_unit_prorated_and_never_extrapolated(logs, as_of, hours):
    workspace = logs("delivered,hours,hours_date,quantity\n2024-01-01,500,2024-02-20,2")
    assert total(workspace, as_of).hours == pytest.approx(hours)


def test_a_meter_is_read_at_retirement_or_else_on_the_day_of_import(logs):
    start = date.today() - timedelta(days=100)
    workspace = logs(
        f"product,delivered,retired,hours\nA,{start},{start + timedelta(days=20)},300\nB,{start},,800"
    )
    early = fleet_mtbf(workspace, start + timedelta(days=10))
    assert (early["A"].hours, early["B"].hours) == pytest.approx((150, 80))
    assert fleet_mtbf(workspace, date.today() + timedelta(days=50))["B"].hours == pytest.approx(800)


def test_meters_without_a_start_count_whole_unless_read_later(logs):
    workspace = logs("serial,hours,hours_date\n1,700,\n2,50,2024-02-01\n3,9000,2024-12-01")
    assert (total(workspace).hours, total(workspace).units) == (750, 3)
    assert "left out" in messages(workspace)


def test_a_second_reading_of_one_meter_adds_only_its_gain(logs):
    workspace = logs(
        "serial,delivered,hours,hours_date\n1,2024-01-01,400,2024-02-01\n1,2024-01-01,1500,2024-03-01"
    )
    assert (total(workspace).hours, total(workspace).units) == (pytest.approx(1500), 1)


def test_overlapping_spells_count_once(logs):
    workspace = logs(
        """
        serial,delivered,retired
        a1,2024-01-01,2024-01-31
        A1,2024-01-05,2024-01-10
        A1,2024-01-21,2024-02-10
        a1,2024-03-31,
        """
    )
    assert (total(workspace).hours, total(workspace).units) == ((40 + 10) * DAY, 1)
    assert "The overlap counts once" in messages(workspace)


def test_time_away_for_repair_is_taken_off_once_and_repair_hours_are_not(logs):
    workspace = logs(
        "serial,delivered,hours_per_day\n1,2024-01-01,12",
        """
        serial,failed,returned,repair_hours
        1,2024-02-01,2024-02-11,5
        1,2024-02-06,2024-02-13,5
        1,2024-04-05,2024-06-01,5
        """,
    )
    assert total(workspace).hours == (100 - 12 - 5) * 12


def test_a_scrapped_unit_stops_at_its_first_failure(logs):
    workspace = logs("serial,delivered\n1,2024-01-01", "serial,failed\n1,2024-01-11\n1,2024-02-01")
    result = total(workspace, scrapped_on_failure=True)
    assert (result.hours, result.relevant) == (10 * DAY, 2)


@pytest.mark.parametrize("batch", ["L1", ""])
def test_units_scrapped_from_a_lot_leave_the_rest_running(logs, batch):
    workspace = logs(
        "batch,delivered,quantity\nL1,2024-01-01,10",
        f"product,batch,failed,quantity\nProduct,{batch},2024-01-11,3\nProduct,{batch},2024-01-21,30",
    )
    assert total(workspace, scrapped_on_failure=True).hours == (3 * 10 + 7 * 20) * DAY


def test_a_warranty_ends_hours_and_failures_and_the_reporting_fraction_scales_only_hours(logs):
    workspace = logs("serial,delivered\n1,2024-01-01", "serial,failed\n1,2024-02-10\n1,2024-03-02")
    result = total(workspace, warranty_months=2, commissioning_delay_days=10, reporting_fraction=0.7)
    assert (result.hours, result.relevant) == (pytest.approx(0.7 * 50 * DAY), 1)


def test_a_serial_without_its_leading_zeros_is_matched_only_if_one_unit_fits(logs):
    workspace = logs(
        "product,serial,delivered\nA,007,2024-01-01\nA,08,2024-01-01\nB,008,2024-01-01",
        "serial,failed\n7,2024-02-01\n8,2024-02-01",
    )
    result = fleet_mtbf(workspace, END)
    assert (result["A"].relevant, result["B"].relevant, result.unmatched, result.total.relevant) == (
        1,
        0,
        1,
        2,
    )
    assert "differs only in leading zeros" in messages(workspace)


def test_a_serial_that_two_products_share_needs_the_product(logs):
    workspace = logs(
        "product,serial,delivered\nA,1,2024-01-01\nB,1,2024-01-01",
        "serial,product,failed\n1,b,2024-02-01\n1,,2024-02-02\n9,A,2024-02-03\n,Z,2024-02-04",
    )
    result = fleet_mtbf(workspace, END)
    assert (result["A"].relevant, result["B"].relevant, result.unmatched) == (1, 1, 2)


def test_an_unknown_serial_counts_against_the_only_product(logs):
    workspace = logs("product,serial,delivered\nA,1,2024-01-01", "serial,failed\n2,2024-02-01")
    assert fleet_mtbf(workspace, END)["A"].relevant == 1
    assert "failures.csv, row 2, serial: Serial “2” is not in the deliveries" in messages(workspace)


def test_oddly_dated_failures_are_flagged_and_still_count(logs):
    workspace = logs(
        "serial,delivered,retired\n1,2024-01-10,2024-02-01",
        "serial,failed\n1,2024-01-05\n1,2024-01-20\n1,2024-01-20\n1,2024-03-01\n1,2024-04-10 23:00:00",
    )
    assert total(workspace).relevant == 5
    for flag in ("before the unit entered service", "2 failures on 2024-01-20", "after the unit was retired"):
        assert flag in messages(workspace)


def test_the_log_decides_unless_its_columns_conflict(logs):
    workspace = logs(
        "serial,delivered\n1,2024-01-01",
        """
        serial,failed,category,relevant
        1,2024-02-01, no FAULT found ,
        1,2024-02-02,,no
        1,2024-02-03,No fault found,yes
        1,2024-02-04,Part design,yes
        1,2024-02-05,Code 17,
        """,
    )
    result = total(workspace)
    assert (result.relevant, result.unreviewed, result.non_relevant) == (3, 2, 2)
    assert "disagree" in messages(workspace)


def test_a_failure_belongs_to_the_customer_who_had_the_unit_then(small_fleet):
    result = fleet_mtbf(small_fleet, date(2025, 1, 1), by="customer", where={"product": "psu-48"})
    assert (result["Site B"].relevant, result["Site C"].relevant) == (1, 0)
    assert result["Site C"].hours == 92 * DAY
    assert result.total.units == 4


@pytest.fixture
def random_fleet(logs):
    """Forty units with overlapping spells and repairs, and the set of days on which each one ran."""
    rng = random.Random(781)
    origin = date(2023, 1, 1)
    deliveries, failures, days = ["serial,delivered,retired"], ["serial,failed,returned"], set()
    for serial in range(1, 41):
        for lines, change, longest in (
            (deliveries, days.update, 200),
            (failures, days.difference_update, 30),
        ):
            for _ in range(rng.randint(1, 3)):
                first = origin + timedelta(days=rng.randrange(500))
                length = rng.randrange(1, longest)
                lines.append(f"{serial},{first},{first + timedelta(days=length)}")
                change((serial, first + timedelta(days=day)) for day in range(length))
    return logs("\n".join(deliveries), "\n".join(failures)), days


def test_hours_agree_with_counting_day_by_day(random_fleet):
    workspace, days = random_fleet
    assert total(workspace).hours == DAY * sum(day < END for _, day in days)


def test_periods_add_up_to_the_total(random_fleet):
    workspace, days = random_fleet
    starts = (date(2023, 3, 1), date(2023, 9, 1), date(2024, 1, 1), date(2030, 1, 1))
    found = period_tallies(workspace, Scope(END), starts)
    parts = [found.earlier, *(period.tally for period in found.periods)]
    assert sum(part.hours for part in parts) == total(workspace).hours
    assert sum(part.relevant for part in parts) == total(workspace).relevant
    for period in found.periods:
        assert period.tally.hours == DAY * sum(period.start <= day < period.end for _, day in days)


def test_a_service_summary_has_no_periods(case_study):
    found = period_tallies(case_study.workspace, Scope(END), (date(2024, 1, 1),))
    assert (found.periods[0].tally.hours, found.undated.hours, found.undated.relevant) == (0, 392_400, 1)
    assert first_day(case_study.workspace, Scope(END)) is None
