from datetime import date, timedelta

import pytest
from scipy import stats

from reliability.analysis.data_quality import attention, data_problems
from reliability.analysis.logs.corrections import correct_row, find_rows
from reliability.analysis.mtbf import fleet_mtbf
from reliability.analysis.reports.doubts import doubts_by_topic
from reliability.analysis.silence import implausible_silence
from reliability.stats.silence import chance_of_silence
from tests.support import NEW_YEAR

ONE_UNIT = "serial,delivered\nA,2024-01-01"
MISTYPED = date(date.today().year + 10, 10, 23)
LAST_FAILURE = date(2024, 10, 21)


def every(days, count=11):
    return "serial,failed\n" + "".join(f"A,{LAST_FAILURE - timedelta(days * n)}\n" for n in range(count))


def after(days):
    return LAST_FAILURE + timedelta(days)


def test_a_mistyped_year_is_reported_whatever_the_as_of_date_until_it_is_corrected(logs):
    workspace = logs(ONE_UNIT, f"serial,failed\nA,2024-12-01\nA,{MISTYPED}")

    for as_of in (date(2024, 1, 2), NEW_YEAR, MISTYPED):
        (problem,) = (each for each in data_problems(workspace, as_of) if each.row)
        assert (problem.file, problem.row, problem.column) == ("failures.csv", 3, "failed")
    doubts = doubts_by_topic(data_problems(workspace, NEW_YEAR))
    assert {("left out" in each.treatment, "count" in each.treatment) for each in doubts} == {(True, False)}
    (line,) = attention(workspace, NEW_YEAR)
    assert line.urgent
    assert f"{MISTYPED} (failures.csv, row 3)" in line.message
    assert "1 failure dated in the future" in " ".join(fleet_mtbf(workspace, NEW_YEAR).caveats)

    # A date typed today is judged by today, however old the import.
    with workspace.write() as database:
        database.execute("UPDATE imports SET imported_at = '2024-12-02'")
    correct_row(
        workspace, find_rows(workspace, "failures", str(MISTYPED), 1)[0], {"failed": date(2024, 12, 23)}
    )
    assert attention(workspace, NEW_YEAR) == []


def test_the_chance_of_a_silence_is_the_tail_of_an_f_distribution():
    assert chance_of_silence(7, 1000, 400) == pytest.approx(stats.f.sf(400 / (1000 / 7), 2, 14))


def test_a_silence_is_judged_by_the_logs_own_pace_and_a_mistyped_year_does_not_hide_it(logs):
    workspace = logs(ONE_UNIT + "\nB,2024-11-01", every(14) + f"A,{MISTYPED}")

    assert implausible_silence(workspace, after(25)) is None
    silence = implausible_silence(workspace, after(60))

    # Ten gaps in 140 unit-days, then 60 of A's and 49 of B's.
    assert silence.chance == pytest.approx((140 / 249) ** 10)
    assert (silence.days, silence.covered_to) == (60, date(2024, 11, 1))
    assert attention(workspace, after(60))[1].as_of == date(2024, 11, 1)


def test_newer_deliveries_do_not_vouch_for_the_failure_log(logs):
    workspace = logs(ONE_UNIT + "\nB,2024-12-19", every(7))
    assert implausible_silence(workspace, after(60)).covered_to == LAST_FAILURE


@pytest.mark.parametrize(
    ("deliveries", "failures", "days"),
    [
        pytest.param(ONE_UNIT, every(1), 30, id="only a month"),
        pytest.param(ONE_UNIT, every(28), 60, id="a slow log"),
        pytest.param(ONE_UNIT, every(1, count=3), 60, id="too few to have a pace"),
        pytest.param(ONE_UNIT, every(7) + "A,2025-06-01", 60, id="the log goes on"),
        pytest.param("serial,delivered,retired\nA,2024-01-01,2024-10-22", every(7), 600, id="all retired"),
    ],
)
def test_a_plausible_silence_is_not_remarked_on(logs, deliveries, failures, days):
    assert implausible_silence(logs(deliveries, failures), after(days)) is None
