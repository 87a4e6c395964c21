"""Ordinary files that could be misread without a word."""

from datetime import date

import pytest

from reliability.analysis.logs.files import load_logs
from reliability.domain.fmeca_table import FMECA_SHEET
from reliability.domain.fmeda import FMEDA_SHEET
from reliability.domain.logs import DELIVERIES, FAILURES, SERVICE
from reliability.domain.parts import PART_RECORDS
from reliability.domain.tables import ReadOptions
from reliability.ingest import read_logs, read_table, records
from reliability.store.exposure import exposure
from reliability.store.problems import row_problems
from tests.ingest.forms import xlsx
from tests.support import NEW_YEAR, csv


def first_row(text, kind):
    return records(read_table(csv(text), (kind,)))[0]


def notes(text, kind):
    return " ".join(map(str, read_table(csv(text), (kind,)).notes))


def problems(workspace):
    return " ".join(map(str, row_problems(workspace, NEW_YEAR)))


def rows_hours_failures(workspace):
    with exposure(workspace) as database:
        return database.execute(
            "SELECT count(*), sum(hours), (SELECT count(product) FROM classified) "
            "FROM spells_until('2025-01-01')"
        ).fetchall()[0]


def test_a_workbooks_own_summary_is_read_only_when_chosen():
    book = xlsx(
        {
            "Units": [["product", "delivered"], ["Fan", date(2024, 1, 1)]],
            "Totals": [["product", "hours", "failures"], ["Fan", 8784, 1]],
        }
    )
    (table,) = read_logs(book)
    assert table.kind == DELIVERIES
    assert "“Totals” was not read" in str(table.notes[0])
    assert [each.kind for each in read_logs(book, ReadOptions(sheet="Totals"))] == [SERVICE]


def test_a_product_with_deliveries_and_service_rows_is_flagged():
    workspace = load_logs(csv("product,delivered\nFan,2024-01-01"))
    load_logs(csv("product,hours,failures\nfan,900,1\nPump,50,0", "service.csv"), into=workspace)
    assert problems(workspace).count("added together") == 1


@pytest.mark.parametrize(
    "ranks", ["Sev,Occur,Detec,RPN,Sev,Occ,Det", "S,O,Detect,RPN,Severity,Occurrence,Detection"]
)
def test_the_left_ranks_are_todays(ranks):
    row = first_row(f"Item,Failure mode,Consequence,{ranks}\nFan,Stalls,Too hot,8,7,5,280,6,3,2", FMECA_SHEET)
    names = ("severity", "occurrence", "detection")
    assert [row[name] for name in names] == ["8", "7", "5"]
    assert [row[f"{name}_after"] for name in names] == ["6", "3", "2"]


@pytest.mark.parametrize("serial", ["F1", ""])
@pytest.mark.parametrize("cells", [",24", "soon,24", "2024-01-01,varies"])
def test_a_bad_delivery_cell_costs_the_hours_and_not_the_failure(serial, cells):
    sheet = "product,serial,delivered,hours_per_day,failed\nFan,{},{},2024-03-01\nFan,F2,2024-01-01,24,"
    workspace = load_logs(csv(sheet.format(serial, cells)))
    assert rows_hours_failures(workspace) == (2, 8784, 1)
    assert "adds no hours" in problems(workspace)
    assert "Meter totals" not in problems(workspace)
    load_logs(csv(sheet.format(serial, "2024-01-01,24")), into=workspace)
    assert rows_hours_failures(workspace) == (2, 17568, 1)
    assert "adds no hours" not in problems(workspace)


@pytest.mark.parametrize("earlier", ["Date received", "Date in"])
def test_the_earlier_step_is_the_failure_date_and_both_are_named(earlier):
    log = f"RMA no.,Date returned,{earlier}\nR1,2025-01-11,2024-12-01"
    assert first_row(log, FAILURES)["failed"].date() == date(2024, 12, 1)
    assert "rather than “Date returned”" in notes(log, FAILURES)


def test_trade_headers_for_figures_that_have_a_default():
    assert first_row("component,fit,mode,ratio,effect,No. off\nR,9,a,1,safe,4", FMEDA_SHEET)["quantity"] == 4
    row = first_row("Item,Failure mode,λp,α,Prob. of loss,t\nFan,a,617,1,0.1,5.28", FMECA_SHEET)
    assert (row["effect_probability"], row["mission_hours"]) == (0.1, 5.28)


@pytest.mark.parametrize(
    ("header", "cell", "count"),
    [("Parts fitted", 4, 1), ("Caught", 0.9, 1), ("Price", 0.5, 0), ("Capacity", 4, 0), ("Sheet", 2, 0)],
)
def test_an_unused_number_that_could_replace_a_default_is_named_once(header, cell, count):
    said = notes(f"component,fit,mode,mode_ratio,effect,{header}\nR,9,a,1,safe,{cell}", FMEDA_SHEET)
    assert said.count("a default stands in") == count


@pytest.mark.parametrize("hours", ["Million hours", "Operating Hours (10^6)", "Op. Hours (E6)"])
def test_nprd_headers(hours):
    row = first_row(f"Part Description,Number Failed,{hours}\nValve,2,0.5", PART_RECORDS)
    assert (row["failures"], row["hours"]) == (2, 500_000)


def test_only_a_failure_log_may_be_empty_without_a_word():
    assert "no rows" in notes("product,serial,delivered\n", DELIVERIES)
    assert "no rows" in notes("component,fit,mode,mode_ratio,effect\n", FMEDA_SHEET)
    assert not notes("serial,failed\n", FAILURES)
