import io
from datetime import date

import openpyxl

from reliability.analysis.data_quality import data_problems
from reliability.analysis.logs.files import load_logs
from reliability.analysis.logs.imports import import_history, import_tables, read_files
from reliability.analysis.mtbf import fleet_mtbf
from reliability.domain.imports import ImportChoices
from reliability.domain.tables import ReadOptions, Upload
from tests.support import NEW_YEAR, csv


def take(books, file, **options):
    tables = read_files(books.workspace, [file], ReadOptions(**options), ImportChoices())
    return import_tables(books.workspace, tables)


def workbook(**sheets):
    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return Upload("logs.xlsx", file.getvalue())


def test_the_match_and_the_date_order_are_given_once(books):
    take(books, csv("serial,Xyzzy,part\nA,01/02/2024,fan"), mapping={"failed": "Xyzzy"}, date_order="mdy")

    take(books, csv("part,serial,Xyzzy,mode\nfan,B,03/04/2024,worn"))

    assert books.listed("failures", "failed") == ["2024-01-02", "2024-03-04"]


def test_another_log_with_the_same_headers_is_not_read_like_the_first(books):
    take(books, csv("serial,date\nA,2024-01-01", "deliveries.csv"))

    (outcome,) = take(books, csv("serial,date\nA,2024-03-01", "failures.csv"))

    assert outcome.kind == "failures"


def test_a_file_read_again_in_another_way_replaces_its_first_reading_and_keeps_its_ids(books):
    file = csv("serial,failed\nA,01/02/2024")
    take(books, file, date_order="mdy")
    (failure_id,) = books.rows("failures", "failed")

    (outcome,) = take(books, file, date_order="dmy")

    assert outcome.replaces
    assert books.rows("failures", "failed") == {failure_id: "2024-02-01"}
    assert [bool(entry.undone_at) for entry in import_history(books.workspace)] == [False, True]


def test_a_workbook_with_both_logs_and_a_twin_on_another_sheet_month_after_month(books):
    units = [("serial", "delivered"), ("A", date(2024, 1, 1))]
    returns = [("serial", "failed"), ("A", date(2024, 3, 1))]
    load_logs(workbook(Units=units, North=returns, South=returns), into=books.workspace)

    later = [*returns, ("A", date(2024, 4, 1))]
    outcomes = take(books, workbook(Units=units, North=returns, South=later))

    assert [(each.added, each.already_there, each.absent) for each in outcomes] == [
        (0, 1, 0),
        (0, 1, 0),
        (1, 1, 0),
    ]
    assert fleet_mtbf(books.workspace, NEW_YEAR).total.relevant == 3


def test_an_assumption_is_stated_once_however_often_the_export_is_renewed(books):
    january = "serial,delivered\nA,Jan 2024\n"
    take(books, csv(january, "january.csv"))

    take(books, csv(january + "B,Feb 2024\n", "february.csv"))

    assert {problem.file for problem in data_problems(books.workspace, NEW_YEAR)} == {None, "february.csv"}
