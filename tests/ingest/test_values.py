"""Numbers, serials, and which unreadable cells cost their row."""

import pytest

from reliability.domain.errors import DecimalMarkError, InputError
from reliability.domain.tables import Field, TableKind
from tests.ingest.forms import column, deliveries, failures, read, said, text_file, values, xlsx

DAY = "2024-01-31"


def with_column(name, *cells, separator=";", **options):
    return deliveries(
        text_file([["delivered", name], *([DAY, cell] for cell in cells)], separator), **options
    )


def numbers(name, *cells, **options):
    return column(with_column(name, *cells, **options), name)


def test_every_way_to_write_a_number():
    cells = (
        "1234.5|1234,5|1,234.5|1.234,5|1 234,5|1\u202f234.50|1'234.5|1.2345e3|1,2345E+03|+1234.5|"
        "1234.5 h|1234,5 Std.|1234:30|1234 h 30 min|１２３４.５"
    )
    assert numbers("hours", *cells.split("|")) == [1234.5] * 15
    assert numbers("hours", "1,234,567", "12,34,567", ".5", "2 days", "90 min") == [
        1234567,
        1234567,
        0.5,
        48,
        1.5,
    ]
    assert numbers("hours_per_day", "24 h", "24h/day", "24/7", "50%", "8 hrs") == [24, 24, 24, 12, 8]
    assert numbers("quantity", "12", "12.0", "12 pcs", "1.2E+01", "1 200") == [12, 12, 12, 12, 1200]


def test_na_and_its_kin_are_empty():
    cells = ("N/A", "n/a", "NA", "#N/A", "NULL", "NaN", "-", "—", "k.A.", "none")
    table = with_column("hours_per_day", *cells)
    assert (column(table, "hours_per_day"), table.problems) == ([None] * len(cells), ())
    assert column(with_column("customer", "N/A", "Néant", "None", "Unknown"), "customer") == [
        None,
        None,
        "None",
        "Unknown",
    ]


@pytest.mark.parametrize(
    ("name", "cells"),
    [
        ("quantity", ["1.5", "0", "-2", "ten", "about 5", "1e99", "9" * 30, "5%", "5 h", "#REF!"]),
        ("hours_per_day", ["25", "-1", "inf", "8-10", "1,2,3", "8 km", "150%", "?"]),
        ("hours", ["1e999", "1.2.3", "12 34", "(100)", "$5"]),
        ("retired", ["yes", "unknown", "?", "scrapped"]),
    ],
)
def test_a_delivery_whose_hours_would_be_in_doubt_is_set_aside(name, cells):
    table = with_column(name, *cells)
    assert (table.row_count, table.set_aside_count) == (0, len(cells))
    assert all(f"“{cell}”" in problem.message for cell, problem in zip(cells, table.problems, strict=True))


def test_an_unreadable_detail_never_costs_a_failure():
    table = failures(f"failed,repair_hours,returned,relevant,quantity,hours\n{DAY},ages,soon,maybe,some,-1\n")
    assert values(table, ["repair_hours", "returned", "relevant", "quantity", "hours"]) == [[None] * 5]
    assert [(note.row, "The row is kept" in note.message) for note in table.notes] == [(2, True)] * 5


def test_yes_and_no():
    table = failures(
        "failed,relevant\n" + "".join(f"{DAY},{cell}\n" for cell in ("Yes", "Sí", "1", "NEIN", "non", ""))
    )
    assert column(table, "relevant") == [True, True, True, False, False, None]


@pytest.mark.parametrize(
    ("name", "cells", "first"),
    [
        ("hours", ["1.234", "2.5"], 1.234),
        ("hours", ["1.234", "2,5"], 1234),
        ("hours", ["1,234", "0,125"], 1.234),
        ("hours", ["1,234", "1,234,567"], 1234),
        ("hours", ["1.234", "9.000", "750"], 1234),
        ("hours_per_day", ["7.500"], 7.5),
        ("quantity", ["1,250"], 1250),
        ("quantity", ["1.000", "40"], 1000),
    ],
)
def test_the_column_settles_a_doubtful_mark(name, cells, first):
    assert numbers(name, *cells)[0] == first


def test_the_other_number_columns_settle_it_next():
    assert column(deliveries("hours;hours_per_day\n1.234;7,5\n"), "hours") == [1234]


@pytest.mark.parametrize(
    ("name", "cells"),
    [("hours", ["1.234", "750"]), ("hours", ["1,234", "1.5", "2,5"]), ("quantity", ["1,000", "2,000"])],
)
def test_a_mark_that_nothing_settles_is_asked_for(name, cells):
    with pytest.raises(DecimalMarkError, match=f"row 2, {name}: “{cells[0]}” could be .*--decimal"):
        with_column(name, *cells)


def test_the_users_mark_is_followed():
    assert (numbers("hours", "1.234", decimal="point"), numbers("hours", "1.234", decimal="comma")) == (
        [1.234],
        [1234],
    )


def test_commas_between_cells_imply_a_decimal_point_and_that_is_stated():
    table = with_column("hours", "56,000", "13,400", separator=",")
    assert column(table, "hours") == [56000, 13400]
    assert "“13,400” is read as 13400" in said(table)


SHARES = TableKind(
    "shares",
    "Shares",
    (Field("mode_ratio", "number", "Share", maximum=1), Field("percent", "number", "%")),
    (),
)


def test_percent_cells():
    assert values(read("mode_ratio;percent\n35%;35%\n0,35;35\n12,5 %;1\n", [SHARES]), SHARES.field_names) == [
        [0.35, 35], [0.35, 35], [0.125, 1],
    ]  # fmt: skip
    assert column(read("Mode ratio (%)\n35\n0.5\n", [SHARES]), "mode_ratio") == [0.35, 0.005]
    assert column(read(xlsx([["Mode ratio (%)"], [0.35], [0.65]]), [SHARES]), "mode_ratio") == [0.35, 0.65]


def test_serials_stay_as_written():
    cells = ["00101", "41_10_1", "2024-01-31", "1-2", "12E345", "1E5", "1.10", "NAN0", "TRUE", "1,5"]
    table = with_column("serial", *cells)
    assert (column(table, "serial"), table.problems) == (cells, ())


def test_what_a_spreadsheet_did_to_a_serial_is_undone():
    cells = ("2500.0", "'00101", '="00101"', "1.23456789012E+11", "N/A", "unknown")
    assert column(with_column("serial", *cells), "serial") == [
        "2500",
        "00101",
        "00101",
        "123456789012",
        None,
        None,
    ]


def test_ruined_serials_are_reported_and_stay_separate_units(run_json, tmp_path):
    path = tmp_path / "units.csv"
    path.write_text(
        f"serial;delivered\n1.23457E+12;{DAY}\n1.23457E+12;{DAY}\n1,23457E+12;{DAY}\n", encoding="utf-8"
    )
    result = run_json("mtbf", path, "--as-of", "2024-02-01")
    assert (result["total"]["units"], result["total"]["hours"]) == (3, 72)
    assert [each["row"] for each in result["problems"] if "has lost digits" in each["message"]] == [2, 3, 4]


def test_a_missing_file_is_refused(tmp_path):
    with pytest.raises(InputError, match="There is no file"):
        read(tmp_path / "gone.csv")
