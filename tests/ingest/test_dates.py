from datetime import date, datetime

import pytest

from reliability.domain.errors import DateOrderError
from reliability.ingest.dates import written_date
from tests.ingest.forms import column, deliveries, failures, read, said, text_file, values, xlsx


def listed(text):
    return text.split("|")


def days(table, name="failed"):
    return [moment and str(moment.date()) for moment in column(table, name)]


def dated(*cells, **options):
    return failures(text_file([["serial", "failed"], *(["A", cell] for cell in cells)]), **options)


def test_every_way_to_write_a_day():
    cells = listed(
        "2024-01-31|2024/1/31|2024.01.31|20240131|20240131.0|31012024|45322|45322.0|31/01/2024|"
        "31.1.2024|31-01-24|"
        "31 Jan 2024|31-JAN-24|31Jan2024|January 31st, 2024|Jan. 31, 2024|2024-Jan-31|"
        "Wednesday, 31 January 2024|"
        "31. Januar 2024|Mi, 31.01.2024|31 janv. 2024|31 de enero de 2024|2024年1月31日|２０２４-01-31|"
        "2024-01-31T00:00:00Z|2024-01-31T00:00:00+01:00|2024-01-31 00:00:00.000|"
        "1/31/2024 12:00:00 AM|2024-01-31Z"
    )
    assert dict(zip(cells, column(dated(*cells), "failed"), strict=True)) == dict.fromkeys(
        cells, datetime(2024, 1, 31)
    )


def test_a_time_is_kept_as_the_clock_showed_it():
    cells = listed(
        "2024-01-31 23:30:00|2024-01-31T23:30|2024-01-31T23:30:00.5-08:00|31/01/2024 23:30|"
        "31 Jan 2024 11:30 pm|1/31/2024 11:30:00 PM|31 Jan 2024 11:30 p.m.|"
        "31.01.2024, 23:30 Uhr|31.01.2024, 23:30|45322.9791666667|20240131T233000|"
        "2024-01-31 23:30:00 UTC|2024-01-31 23:30:00 +0100"
    )
    expected = dict.fromkeys(cells, datetime(2024, 1, 31, 23, 30))
    assert dict(zip(cells, column(dated(*cells), "failed"), strict=True)) == expected


@pytest.mark.parametrize(
    ("cell", "month"),
    [
        ("5 März 24", 3),
        ("5 mars 24", 3),
        ("1er août 2024", 8),
        ("5 juil. 2024", 7),
        ("5 dic 2024", 12),
        ("5 Okt 2024", 10),
    ],
)
def test_month_names(cell, month):
    assert written_date(cell).moments["ymd"].month == month


def test_a_month_alone_is_its_middle_and_the_assumption_is_stated():
    table = dated("2024-03", "03/2024", "Mar-24", "March 2024", "202403")
    assert days(table) == ["2024-03-15"] * 5
    assert "A month with no day is taken as the 15th" in said(table)


def test_two_digit_years_fall_on_either_side_of_2000():
    assert days(dated("31/12/99", "13/01/05")) == ["1999-12-31", "2005-01-13"]


def test_what_is_no_date_or_no_plausible_one_is_set_aside():
    cells = listed(
        "2024-02-30|2023-02-29|31/04/2024|13/13/2024|infinity|epoch|2024|12|01/24|0024-01-31|"
        "1924-01-31|2204-01-31|"
        "1970-01-01|9999-12-31|2024-01-31 25:00:00|31 Foo 2024|Q1 2024|-45322|2024-01-31 or so|0000-00-00"
    )
    table = dated(*cells)
    assert (days(table), table.set_aside_count) == ([], len(cells))
    assert "“2204-01-31” would be in the year 2204" in said(table)


def test_a_date_far_ahead_is_kept_and_pointed_out():
    table = dated("2024-01-31", "2084-01-31")
    assert table.row_count == 2
    assert "reach to 31 January 2084" in said(table)


def test_one_date_settles_the_whole_column_however_far_down():
    assert days(dated(*["01/02/2024"] * 3000, "13/02/2024"))[0] == "2024-02-01"
    assert days(dated("01/02/2024", "02/13/2024"))[0] == "2024-01-02"


def test_the_other_date_columns_settle_it_next():
    assert days(deliveries("delivered,retired\n01/02/2024,03/25/2024\n"), "delivered") == ["2024-01-02"]
    assert days(deliveries("delivered,ordered\n01/02/2024,25/01/2024\n"), "delivered") == ["2024-02-01"]


@pytest.mark.parametrize("others", [(), ("2024-02-13", "13 Feb 2024"), ("13/01/2024", "01/13/2024")])
@pytest.mark.parametrize("cell", ["01/02/2024", "01.02.2024"])
def test_an_order_that_nothing_settles_is_never_guessed(cell, others):
    with pytest.raises(
        DateOrderError, match=r"row 2, failed: .* 1 February 2024 or 2 January 2024.*--date-order"
    ):
        dated(cell, *others)


def test_no_question_is_asked_where_the_order_makes_no_difference():
    assert days(dated("01/01/2024", "02/02/2024")) == ["2024-01-01", "2024-02-02"]


def test_the_users_order_is_followed_and_a_date_against_it_is_set_aside():
    table = dated("01/02/2024", "13/02/2024", date_order="mdy")
    assert days(table) == ["2024-01-02"]
    assert "“13/02/2024” is not a date when read month first" in said(table)


def test_an_order_meant_for_the_other_file_gives_way_to_plain_proof():
    table = dated("01/02/2024", "13/02/2024", "14/02/2024", "15/02/2024", date_order="mdy")
    assert days(table)[0] == "2024-02-01"
    assert "despite --date-order" in said(table)


def test_a_short_year_in_front_is_asked_about():
    cells = ("18-01-31", "19-02-15")
    with pytest.raises(DateOrderError, match="may start with its year"):
        dated(*cells)
    assert days(dated(*cells, date_order="ymd")) == ["2018-01-31", "2019-02-15"]


def test_dates_half_converted_by_excel_are_pointed_out():
    table = failures(xlsx([["failed"], [date(2024, 5, 1)], ["01/13/2024"], ["01/20/2024"], ["02/14/2024"]]))
    assert "Excel has probably swapped day and month" in said(table)


def test_words_for_a_unit_still_running():
    cells = (
        "current",
        "In Service",
        "N/A",
        "-",
        "aktiv",
        "en service",
        "9999-12-31",
        "31.12.2099",
        "00.00.0000",
    )
    table = deliveries(text_file([["delivered", "retired"], *(["2024-01-01", cell] for cell in cells)]))
    assert (column(table, "retired"), table.problems) == ([None] * len(cells), ())


def test_in_a_combined_sheet_no_means_not_failed_and_yes_lacks_its_date():
    table = read("serial,delivered,failed\nA,2024-01-01,no\nB,2024-01-01,yes\nC,2024-01-01,2024-02-01\n")
    assert values(table, ["serial", "failed"]) == [["A", None], ["C", datetime(2024, 2, 1)]]
    assert table.set_aside_count == 1
