"""Titles, totals, remarks and the other rows that are not data, and the account of every row."""

import duckdb
import pytest

from reliability.domain.errors import InputError
from reliability.ingest import accounts
from tests.ingest.forms import CLEAN, HEADER, LOG, ROWS, column, failures, read, said, text_file, values


def _padded(rows):
    return text_file([[*row, *[""] * (len(HEADER) - len(row))] for row in rows])


@pytest.mark.parametrize(
    "above",
    [
        [["Deliveries 2024"], []],
        [["Date:", "2024-12-31"], ["Product", "all"], ["Exported by", "ERP"], []],
        [["Customer:", "Acme", "Date:", "", "Checked:", "yes"], ["Issue", "2", "Page", "1"]],
        [["Unit", "", "Dates", "", "Use"]],
    ],
)
@pytest.mark.parametrize("write", [text_file, _padded])
def test_rows_above_the_header(above, write):
    table = read(write([*above, *LOG]))
    assert (values(table), column(table, "source_row")[0], table.problems) == (CLEAN, len(above) + 2, ())


def test_blank_rows_and_columns():
    table = read(
        text_file([["", row[0], "", *row[1:]] if row else [] for row in [HEADER, [], *ROWS, [], []]])
    )
    assert (values(table), table.headers, table.problems) == (CLEAN, tuple(HEADER), ())


def test_a_row_of_units_belongs_to_the_header():
    table = failures("failed,repair time,part\ndd/mm/yyyy,min,\n01/02/2024,90,Fan\n")
    assert [(row[0].month, row[1]) for row in values(table, ["failed", "repair_hours"])] == [(2, 1.5)]
    assert table.set_aside_count == 0


@pytest.mark.parametrize(
    ("row", "what"),
    [
        ([name.upper() for name in HEADER], "A repeat of the header"),
        (["Total", "3", "", "", "31.5"], "A totals row"),
        (["", "", "Summe:", "", "31,5"], "A totals row"),
        (["PSU-48 Total", "", "", "", "7.5"], "A totals row"),
        (["", "", "", "", "31.5"], "A totals row"),
        (["Figures are provisional until audited"], "A remark"),
        (["Note: see the ERP", " tab 2", " and 3"], "A remark"),
        (["Printed on", "", "2024-12-31"], "A remark"),
        (["(3 rows affected)"], "A remark"),
        (["-----", "-----"], "A row of nothing but"),
    ],
)
def test_a_row_that_is_not_data_is_named_but_not_set_aside(row, what):
    table = read(text_file([*LOG, [], row]))
    assert (values(table), table.set_aside_count, table.skipped_count) == (CLEAN, 0, 1)
    assert said(table).startswith(f"log.csv, row 6: {what}")


def test_totals_do_not_double_a_service_summary():
    table = read(
        "product,hours,failures\nA,100,1\nA,200,0\nTotal A,300,1\nEstación total,50,0\nGrand total,350,1\n"
    )
    assert column(table, "hours") == [100, 200, 50]
    assert "row 4: A totals row, not counted as data. The same goes for row 6." in said(table)


def test_an_unlabelled_total_is_not_a_unit_with_a_meter():
    meters = "serial,hours\nA,100\nB,250\n"
    assert column(read(meters + ",350\n"), "hours") == [100, 250]
    assert column(read(meters + ",300\n"), "hours") == [100, 250, 300]


def test_a_customer_called_total_is_data():
    assert column(read("customer,delivered\nTotal,2024-01-01\n"), "customer") == ["Total"]


@pytest.mark.parametrize("row", ["R-9,,", ",00101,", ",,,Fan is making noise", "4711,,"])
def test_a_failure_without_its_date_is_set_aside_even_at_the_bottom(row):
    table = failures(f"reference,serial,failed,description\nR-1,A,2024-01-01,x\n{row}\n")
    assert (table.row_count, table.set_aside_count, table.skipped_count) == (1, 1, 0)
    assert said(table) == "log.csv, row 3, failed: It has no “failed”."


def test_a_sentence_among_the_data_is_set_aside():
    table = failures("description,failed\nFan is making noise,\nDead,2024-01-01\n")
    assert (table.row_count, table.set_aside_count) == (1, 1)


def test_a_second_table_below_the_first_is_refused():
    with pytest.raises(InputError, match="row 4: a second table starts here"):
        read("serial,delivered\nA,2024-01-01\n\nserial,failed\nA,2024-06-01\n")


def test_data_above_the_header_is_reported():
    assert "row 1: This row looks like data" in said(read(text_file([ROWS[1], *LOG])))


def test_a_row_set_aside_keeps_its_cells_and_reason():
    table = read('serial,delivered,quantity,note\nA,2024-01-01,some,"x\ny"\nB,2024-01-01,1,z,surplus\n')
    assert duckdb.execute("FROM read_parquet($path)", {"path": str(table.set_aside)}).fetchall() == [
        (
            2,
            "quantity",
            "“some” is not a number.",
            {"serial": "A", "delivered": "2024-01-01", "quantity": "some", "note": "x\ny", "Column E": None},
        ),
        (
            3,
            None,
            table.problems[1].message,
            {"serial": "B", "delivered": "2024-01-01", "quantity": "1", "note": "z", "Column E": "surplus"},
        ),
    ]


def test_past_the_limit_problems_are_counted_and_no_longer_listed(monkeypatch):
    monkeypatch.setattr(accounts, "PROBLEMS_LISTED", 2)
    table = failures("failed,repair_hours\n" + "soon,1\n" * 5 + "2024-01-01,long\n" * 6)
    assert (table.row_count, table.set_aside_count, len(table.problems)) == (6, 5, 6)
    assert "3 more rows set aside" in said(table)
    assert "4 more cells could not be read" in said(table)


def test_a_failure_log_with_no_rows_is_valid():
    table = read("serial,failed\n")
    assert (table.kind.name, table.row_count, table.problems) == ("failures", 0, ())


def test_a_finding_without_a_failure_date_in_a_combined_sheet_is_reported():
    table = read("serial,delivered,failed,mode\nA,2024-01-01,,\nB,2024-01-01,,Short\n")
    assert "row 3: It has details of a failure but no date" in said(table)


def test_a_last_row_labelled_total_is_one_even_with_a_date():
    table = read("product,quantity,delivered\nA,10,2024-01-01\nB,5,2024-01-02\nTotal,15,2024-01-02\n")
    assert (column(table, "quantity"), table.skipped_count) == ([10, 5], 1)
