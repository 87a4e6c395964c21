"""Encodings, separators, line ends and quoting."""

import codecs
import csv
import json

import pytest

from reliability.domain.errors import InputError
from reliability.domain.logs import LOG_KINDS
from reliability.domain.tables import Field, TableKind, Upload
from reliability.ingest import delimited, peek, records
from tests.ingest.forms import CLEAN, LOG, column, failures, read, said, text_file, values
from tests.support import field_data

PLAIN = text_file(LOG).content
SEMICOLONS = text_file(LOG, ";").content

SAME_AS_CLEAN = {
    "byte-order mark": codecs.BOM_UTF8 + PLAIN,
    "Excel's Unicode text": text_file(LOG, "\t", "utf-16", "\r\n").content,
    "big-endian UTF-16": codecs.BOM_UTF16_BE + text_file(LOG, encoding="utf-16-be").content,
    "UTF-16 without a mark": text_file(LOG, encoding="utf-16-le").content,
    "semicolons and decimal commas": SEMICOLONS.replace(b"7.5", b"7,5"),
    "bars": text_file(LOG, "|").content,
    "sep line": b"sep=;\r\n" + SEMICOLONS,
    "sep line after a mark": codecs.BOM_UTF8 + b"sep=^\n" + text_file(LOG, "^").content,
    "old Mac line ends": text_file(LOG, line_end="\r").content,
    "mixed line ends": PLAIN.replace(b"\n", b"\r\n", 2),
    "no last line end": PLAIN.rstrip(),
    "all quoted": text_file(LOG, quoting=csv.QUOTE_ALL).content,
    "trailing separators": PLAIN.replace(b"\n", b",,\n"),
    "trailing separators below the header": PLAIN.replace(b'"\n', b'",\n'),
    "padded cells": SEMICOLONS.replace(b"48;", b"48 \t; ").replace(
        b"Fan tray", "\u00a0Fan\u00a0tray".encode()
    ),
    "wide letters": PLAIN.replace(b"00A7", "００Ａ7".encode()),
    "separate accents": PLAIN.replace("é".encode(), "e\u0301".encode()),
    "NUL padding and a DOS end mark": PLAIN.replace(b"00A7", b"00A7\0\0") + b"\x1a",
}


@pytest.mark.parametrize("form", SAME_AS_CLEAN)
def test_a_form_of_text_reads_as_the_clean_file(form):
    table = read(Upload("log.csv", SAME_AS_CLEAN[form]))
    assert (values(table), column(table, "source_row"), table.problems) == (CLEAN, [2, 3, 4], ())
    assert table.kept_columns == ()


def test_a_legacy_code_page_is_read_as_western_and_says_so():
    table = read(text_file(LOG, encoding="cp1252"))
    assert values(table) == CLEAN
    assert "Windows-1252, as in “Müller”" in said(table)
    assert "--encoding" in said(table)


def test_another_code_page_can_be_named():
    table = read(
        text_file([["product", "delivered"], ["Łącznik", "2024-01-31"]], ";", "cp1250"), encoding="cp1250"
    )
    assert (column(table, "product"), table.problems) == (["Łącznik"], ())


def test_one_stray_byte_does_not_spoil_the_other_accents():
    table = read(Upload("log.csv", PLAIN.replace("é".encode(), b"\xe9")))
    assert values(table) == CLEAN
    assert "not UTF-8 like the rest" in said(table)


@pytest.mark.parametrize(
    ("encoding", "message"),
    [("klingon", "not an encoding"), ("hex", "not an encoding"), ("ascii", "not ascii text")],
)
def test_a_wrong_encoding_is_refused(encoding, message):
    with pytest.raises(InputError, match=message):
        read(text_file(LOG), encoding=encoding)


def test_rows_are_numbered_as_a_spreadsheet_shows_them():
    table = failures(
        '\n\nfailed,description\r\n2024-01-01,"two\r\n\r\nlines"\n\n\n  \n,\n2024-01-02,x\nsoon,y\n'
    )
    assert values(table, ["source_row", "description"]) == [[4, "two\n\nlines"], [9, "x"]]
    assert [problem.row for problem in table.problems] == [10]


def test_a_quoted_line_break_survives_the_edge_of_a_block(monkeypatch):
    monkeypatch.setattr(delimited, "_BLOCK_CHARACTERS", 50)
    rows = [["2024-01-01", f"line\n{number}\nend" if number % 3 else "plain"] for number in range(40)]
    table = failures(text_file([["failed", "description"], *rows]))
    assert values(table, ["source_row", "description"]) == [[n, row[1]] for n, row in enumerate(rows, 2)]


def test_a_stray_quote_costs_no_other_row():
    table = failures(
        'failed,description\n2024-01-01,"open\n2024-01-02,5" disk\n2024-01-03,"big" bang\n2024-01-04,"end'
    )
    assert column(table, "description") == ['"open', '5" disk', "big bang", '"end']


def test_ditto_marks_that_swallow_a_row_are_reported():
    table = failures('serial,part,failed\nA,fan,2024-01-01\nB,",2024-01-02\nC,",2024-01-03\n')
    assert "row 3: A quoted cell here seems to have swallowed other rows" in said(table)


def test_a_row_with_too_many_cells_is_set_aside():
    table = read("delivered,hours_per_day,quantity\n2024-01-01,7,5,2\n2024-01-01,8,2\n")
    assert (column(table, "quantity"), table.set_aside_count) == ([2], 1)
    assert "row 2: It has more cells than the header" in said(table)


def test_a_row_with_too_few_cells_is_kept_and_reported():
    table = read("serial,delivered,retired\nA,2024-01-01\nB,2024-01-01,\n")
    assert (table.row_count, [note.row for note in table.notes]) == (2, [2])


def test_a_single_column_may_hold_commas():
    assert [day.day for day in column(failures("failed\nJan 30, 2024\n\nJan 31, 2024\n"), "failed")] == [
        30,
        31,
    ]


@pytest.mark.parametrize("name", ["it's [1] *?.csv", "Prüfung 测试.CSV", "a=b.csv.gz", "log.xlsx"])
def test_any_file_name_will_do(tmp_path, name):
    path = tmp_path / "folder [2]" / name.replace("*?", "" if "\\" in str(tmp_path) else "*?")
    path.parent.mkdir()
    path.write_bytes(PLAIN)
    assert values(read(path)) == CLEAN


def test_the_scratch_folder_may_have_any_name(tmp_path, monkeypatch):
    (folder := tmp_path / "O'Brien [ü] serial=1").mkdir()
    monkeypatch.setattr("tempfile.tempdir", str(folder))
    table = read(Upload("log.csv", PLAIN + b"x,y,never,,,\n"))
    assert (values(table), table.set_aside_count) == (CLEAN, 1)


def test_headers_and_cells_are_never_sql():
    odd = "'); DROP TABLE grid; -- \"$x {0} \\"
    table = read(
        text_file([[odd, "delivered"], [odd, "2024-01-31"], [odd, odd]]), mapping={"delivered": "delivered"}
    )
    assert column(table, "extra") == [{odd: odd}]
    assert odd in said(table)


def test_peek_shows_a_file_that_lacks_a_needed_column():
    seen = peek(text_file([["Report"], ["Modell", "Wann"], ["Größe 2", ""]], ";", "cp1252"), LOG_KINDS[:1])
    assert (seen.encoding, seen.headers, seen.sample) == ("cp1252", ("Modell", "Wann"), (("Größe 2", None),))
    assert (seen.mapping, seen.missing) == ({"product": "Modell"}, (("delivered", "in_service", "hours"),))


@pytest.mark.parametrize(
    "name", ["comma_in_quotes", "empty", "escaped_quotes", "newlines", "quotes_and_newlines", "utf8"]
)
def test_csv_spectrum(name):
    expected = json.loads(field_data(f"formats/{name}.json").read_text(encoding="utf-8"))
    kind = TableKind("any", "Any", tuple(Field(key, "text", key) for key in expected[0]), needs=())
    rows = records(read(field_data(f"formats/{name}.csv"), [kind]))
    assert [{key: row[key] or "" for key in kind.field_names} for row in rows] == expected
