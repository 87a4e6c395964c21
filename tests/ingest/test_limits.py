"""Files that are too large, or are no table, are refused in plain words."""

import io
import zipfile

import pytest
from odf import table as odf_table

from reliability.domain.errors import InputError
from reliability.domain.tables import Upload
from reliability.ingest import limits
from tests.ingest.forms import (
    CLEAN,
    LOG,
    column,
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


def zipped(**parts):
    with zipfile.ZipFile(out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return out.getvalue()


@pytest.mark.parametrize(
    ("limit", "most", "write"),
    [
        ("FILE_BYTES", 100, text_file),
        ("ROWS", 3, text_file),
        ("ROWS", 2, parquet),
        ("CELLS", 20, text_file),
        ("UNPACKED_BYTES", 10_000, xlsx),
        ("WORKBOOK_CELLS", 20, xlsx),
        ("WORKBOOK_CELLS", 20, ods),
    ],
)
def test_each_limit_is_named_when_it_is_passed(monkeypatch, limit, most, write):
    counted = getattr(limits, limit).of
    monkeypatch.setattr(limits, limit, limits.Limit(most, counted))
    with pytest.raises(InputError, match=f"past the limit of {most:,} {counted}"):
        read(write(LOG))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("failed,note\n2024-01-01," + "x" * 32_768, "32,767 characters in a cell"),
        ('failed,note\n2024-01-01,"' + "x" * 200_000 + '"', "32,767 characters in a cell"),
        ("failed," + "x," * 1_500_000, "1,000,000 characters in a row"),
        ("failed," + "x," * 1000, "1,000 columns"),
    ],
    ids=["cell", "quoted cell", "row", "columns"],
)
def test_text_past_a_limit(content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_the_longest_cell_and_any_number_of_empty_columns_are_fine():
    assert column(failures("failed,description\n2024-01-01," + "é" * 32_767), "description") == ["é" * 32_767]
    assert values(read(text_file([[*row, *[""] * 16_000] for row in LOG]))) == CLEAN


def _stray_cell(book):
    book.worksheets()[0].write("XFD6000", "x")


def test_a_stray_cell_is_refused_before_it_costs_gigabytes():
    with pytest.raises(InputError, match="Its cells reach to XFD6000"):
        read(xlsx(LOG, _stray_cell))


def test_a_stray_cell_on_another_sheet_or_a_stray_format_stops_nothing():
    table = read(xlsx({"Scratch": [], "Log": LOG}, _stray_cell))
    assert values(table) == CLEAN
    assert "A sheet was left out" in said(table)
    formatted = xlsx(
        LOG, lambda book: book.worksheets()[0].write_blank("XFD99999", None, book.add_format({"bold": 1}))
    )
    assert values(read(formatted)) == CLEAN


def test_repetition_cannot_make_a_small_workbook_fill_memory():
    def repeat(book):
        book.spreadsheet.getElementsByType(odf_table.TableRow)[1].setAttribute("numberrowsrepeated", 10**9)

    with pytest.raises(InputError, match="cells in a workbook"):
        read(ods(LOG, repeat))
    with pytest.raises(InputError, match="bytes unpacked"):
        read(xlsx([["x" * 32_000] * 200] * 200, strings_to_urls=False))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b"\xef\xbb\xbf \n,,\n", "is empty"),
        (b"%PDF-1.7", "it is a PDF"),
        (b"\x89PNG\r\n\x1a\n" + bytes(range(256)), "it is not a CSV"),
        (b"<html><table><tr><td>failed", "a web page"),
        (zipped(log="failed"), "not a workbook"),
        (xlsx(LOG).content[:2000], "damaged"),
        (xls(LOG).content[:2000], "damaged"),
        (b"PAR1\x15\x04\x15", "damaged Parquet"),
        (xlsx([]).content, "is empty"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_table_is_refused_by_name(content, message):
    with pytest.raises(InputError, match=f"^returns.xls .*{message}"):
        read(Upload("returns.xls", content))
