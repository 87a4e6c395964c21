"""xlsx, xls, ods and Parquet."""

from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal

import pytest
from odf import table as odf_table

from reliability.domain.errors import InputError
from reliability.domain.logs import LOG_KINDS
from reliability.domain.tables import Field, ReadOptions, TableKind, Upload
from reliability.ingest import check_mapping_used, peek, read_logs
from tests.ingest.forms import (
    CLEAN,
    HEADER,
    LOG,
    ROWS,
    column,
    deliveries,
    failures,
    ods,
    parquet,
    read,
    said,
    text_file,
    values,
    xls,
    xlsx,
)
from tests.support import field_data

DAY = date(2024, 3, 5)
FAILED = [["S/N", "Failure date"], ["00101", DAY]]
KEY = [["How to fill this in"], ["delivered", "Date of delivery"], ["serial", "Serial number"]]


@pytest.mark.parametrize("write", [xlsx, xls, ods, parquet])
def test_a_format_reads_as_the_clean_file_whatever_its_name(write):
    table = read(Upload("export.csv", write(LOG).content))
    assert (values(table), column(table, "source_row"), table.problems) == (CLEAN, [2, 3, 4], ())


@pytest.mark.parametrize("write", [xlsx, xls, ods])
def test_a_table_away_from_the_corner_keeps_its_row_numbers(write):
    table = read(write([[], [], [None, None, "Deliveries 2024"], [], *([None, None, *row] for row in LOG)]))
    assert (values(table), column(table, "source_row"), table.headers) == (CLEAN, [6, 7, 8], tuple(HEADER))


def test_1904_dates_and_bare_day_numbers():
    table = deliveries(xlsx([["delivered"], [DAY], [(DAY - date(1904, 1, 1)).days]], date_1904=True))
    assert column(table, "delivered") == [datetime(2024, 3, 5)] * 2


def _merge_ods(book):
    book.spreadsheet.getElementsByType(odf_table.TableCell)[len(HEADER)].setAttribute("numberrowsspanned", 2)


@pytest.mark.parametrize(
    ("write", "merge"),
    [
        (xlsx, lambda book: book.worksheets()[0].merge_range(1, 0, 2, 0, "PSU-48")),
        (xls, lambda book: book.get_sheet(0).write_merge(1, 2, 0, 0, "PSU-48")),
        (ods, _merge_ods),
    ],
)
def test_merged_cells_are_filled(write, merge):
    assert values(read(write([HEADER, ROWS[0], [None, *ROWS[1][1:]], ROWS[2]], merge))) == CLEAN


def test_a_merged_title_and_a_header_of_two_merged_rows():
    def merge(book):
        sheet = book.worksheets()[0]
        sheet.merge_range("A1:C1", "Returns")
        sheet.merge_range("A2:A3", "Serial")
        sheet.merge_range("B2:C2", "Failure")

    table = read(xlsx([[], [], [None, "Date", "Mode"], ["A", DAY, "Short"]], merge))
    assert (values(table, ["serial", "mode"]), table.problems) == ([["A", "Short"]], ())


def test_stored_numbers_are_never_ambiguous_and_keep_their_look():
    table = deliveries(
        xlsx([["serial", "hours", "cost"], [2500.0, 1.234, 0.1 + 0.2], [123456789012345, "2,5", True]])
    )
    assert values(table, ["serial", "hours", "extra"]) == [
        ["2500", 1.234, {"cost": "0.3"}],
        ["123456789012345", 2.5, {"cost": "TRUE"}],
    ]


def test_a_serial_too_long_for_excel_is_ruined():
    table = deliveries(xlsx([["serial", "delivered"], [12345678901234567890.0, DAY]]))
    assert column(table, "serial") == [None]
    assert "has lost digits" in said(table)


def test_times_and_durations():
    def write(book):
        book.worksheets()[0].write(1, 1, time(1, 30), book.add_format({"num_format": "h:mm"}))
        book.worksheets()[0].write(2, 1, timedelta(hours=26), book.add_format({"num_format": "[h]:mm"}))

    moment = datetime(2024, 3, 5, 14, 30)
    table = failures(xlsx([["failed", "repair_hours"], [moment], [moment]], write))
    assert values(table, ["failed", "repair_hours"]) == [[moment, 1.5], [moment, 26]]


def test_an_error_cell_is_not_taken_for_an_empty_one():
    def write(book):
        book.worksheets()[0].write_formula("B2", "=Z1", None, "#REF!")
        book.worksheets()[0].write_formula("B3", "=NA()", None, "#N/A")

    table = deliveries(xlsx([["delivered", "retired"], [DAY], [DAY]], write))
    assert column(table, "source_row") == [3]
    assert said(table) == "log.xlsx, row 2, retired: “#REF!” is not a date."


def test_a_formula_that_was_never_calculated_is_not_taken_for_empty(tmp_path):
    import openpyxl

    book = openpyxl.Workbook()
    book.active.append(["delivered", "quantity"])
    book.active.append([DAY, "=2*5"])
    book.save(tmp_path / "log.xlsx")
    assert "“#NOT CALCULATED” is not a number" in said(deliveries(tmp_path / "log.xlsx"))


@pytest.mark.parametrize("write", [xlsx, ods])
def test_both_logs_as_two_sheets_among_others(write):
    book = write({"Key": KEY, "Returns": FAILED, "Empty": [], "Units": LOG})
    assert [(each.sheet, each.kind.name, each.problems) for each in read_logs(book)] == [
        ("Returns", "failures", ()),
        ("Units", "deliveries", ()),
    ]
    assert (deliveries(book).sheet, failures(book).sheet) == ("Units", "Returns")
    assert peek(book, LOG_KINDS).sheets == ("Key", "Returns", "Empty", "Units")


def test_no_sheet_of_failures_is_passed_over_in_silence():
    book = xlsx({"2023": FAILED, "2024": FAILED})
    with pytest.raises(InputError, match=r"several sheets that fit: “2023”, “2024”. Choose one with --sheet"):
        failures(book)
    assert failures(book, sheet=" 2024").sheet == "2024"
    assert len(read_logs(book)) == 2
    (table,) = read_logs(xlsx({"Units": LOG, "Workshop": [["What", "When"], ["Fan", DAY]]}))
    assert "The sheet “Workshop” was not read" in said(table)


def test_a_hidden_sheet_is_read_only_when_named():
    book = xlsx({"Now": FAILED, "Old": FAILED}, lambda book: book.worksheets()[1].hide())
    assert "The hidden sheet “Old” was not read" in said(failures(book))
    assert failures(book, sheet="old").sheet == "Old"


def test_a_sheet_option_serves_a_mix_of_text_and_workbook():
    options = ReadOptions(sheet="2024")
    text, book = (
        read(text_file(LOG), sheet="2024"),
        read(xlsx({"2023": FAILED, "2024": FAILED}), sheet="2024"),
    )
    check_mapping_used([text, book], options)
    with pytest.raises(InputError, match=r"no sheet “2024” in log.csv"):
        check_mapping_used([text], options)
    with pytest.raises(InputError, match=r"no sheet “2025”. Its sheets are: a, b"):
        read(xlsx({"a": FAILED, "b": FAILED}), sheet="2025")


def test_a_worksheet_behind_a_key_with_titles_and_rows_of_bare_formulas():
    fields = (
        Field("item", "text", "Item"),
        Field("mode", "text", "Mode", ("failure mode",)),
        Field("severity", "count", "S"),
    )
    kind = TableKind("fmea", "FMEA", fields, needs=(("item",), ("mode",)))
    sheet = [
        ["Design FMEA"],
        ["Item:", "Pump"],
        ["No.", "Item", "Failure\nmode", "Severity\n1 - 10", "RPN"],
        [1, "Seal", "Total loss of oil", 8, "=D4*2"], [2, None, None, None, "=D5*2"],
        [None, None, None, None, "=D6*2"],
    ]  # fmt: skip
    table = read(xlsx({"Key": [["Severity", "Meaning"], [10, "Hazard"]], "FMEA": sheet}), [kind])
    assert values(table, kind.field_names) == [["Seal", "Total loss of oil", 8]]
    assert (table.set_aside_count, table.skipped_count) == (0, 2)


def test_parquet_types():
    moment = datetime(2024, 3, 5, 14, 30)
    table = failures(
        parquet([
            ["failed", "serial", "repair_hours", "hours", "relevant", "description"],
            [moment.replace(tzinfo=UTC), 2500.0, Decimal("1.250"), float("nan"), True, "a\r\nb\x1f"],
        ])
    )  # fmt: skip
    names = ["failed", "serial", "repair_hours", "hours", "relevant", "description"]
    assert (values(table, names), table.problems) == ([[moment, "2500", 1.25, None, True, "a\nb"]], ())


@pytest.mark.parametrize(
    ("name", "days"),
    [
        ("date", [(2021, 1, 1), (2021, 1, 2)]),
        ("date_1904", [(2021, 1, 1), (2021, 1, 2)]),
        ("date_iso", [(2021, 1, 1), (2021, 1, 1, 10, 10, 10)]),
    ],
)
def test_calamine_date_files(name, days):
    # They have no header, so their first date stands as one.
    path, (first, second) = field_data(f"formats/{name}.xlsx"), (datetime(*day) for day in days)
    header = peek(path, LOG_KINDS).headers[0]
    assert header == str(first.date())
    assert column(failures(path, mapping={"failed": header}), "failed") == [second]


def test_an_error_cell_in_an_old_workbook_is_pointed_out():
    table = read(xls(LOG, lambda book: book.get_sheet(0).row(1).set_cell_error(3, "#REF!")))
    assert "Cell D2 of a sheet holds an error" in said(table)
