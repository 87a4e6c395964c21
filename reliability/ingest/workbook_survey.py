"""A streaming look inside a workbook before calamine loads it.

calamine holds a sheet as a full rectangle, so one stray cell far from the rest costs gigabytes. It also
shows an error such as #REF! as an empty cell, and knows nothing of an ods file's merged cells.
"""

import re
import struct
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from functools import partial
from xml.etree import ElementTree
from xml.parsers import expat
from zipfile import ZipFile

from reliability.ingest import limits
from reliability.ingest.grid import EXCEL_EPOCH, column_letters

_CHUNK_BYTES = 1 << 22
_MAC_EPOCH = datetime(1904, 1, 1)
_CELL = rb"<(?:\w+:)?c\s"
_ADDRESS = rb"""[^>]*?\br=["']([A-Za-z]+)(\d+)["']"""
_FILLED_CELL = re.compile(_CELL + _ADDRESS + rb"[^>]*+(?<!/)>(?!</)")
_CELL_WITHOUT_ADDRESS = re.compile(rb"<(?:\w+:)?c(?:>|\s(?![^>]*\br=))")
_ROW_NUMBER = re.compile(rb"""row\s[^>]*?\br=["'](\d+)[^>]*+(?<!/)>""")
_VALUE = rb"[^>]*+(?<!/)>(?:<(?:\w+:)?f\b[^<]*+(?:</[^>]*>)?)?<(?:\w+:)?v>([^<]+)"
_ERROR_CELL = re.compile(_CELL + rb'(?=[^>]*\bt="e")' + _ADDRESS + _VALUE)
_SHARED_TEXT_CELL = re.compile(_CELL + rb'(?=[^>]*\bt="s")' + _VALUE)
_UNCALCULATED = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")
_UNCALCULATED_CELL = re.compile(
    _CELL + rb'(?![^>]*\bt="str")' + _ADDRESS + rb"[^>]*><f\b[^<]*" + _UNCALCULATED.pattern
)

# The BIFF records FORMULA and BOOLERR, each with an error code for its value.
_XLS_ERROR = re.compile(
    rb"\x06\0.[\0-\x07](...)\0..\x02.[\0\x07\x0f\x17\x1d\x24]...\xff\xff"
    rb"|\x05\x02\x08\0(...)\0..[\0\x07\x0f\x17\x1d\x24]\x01",
    re.DOTALL,
)

UNCALCULATED = "#NOT CALCULATED"


@dataclass
class SheetSurvey:
    """Positions count from 0. ``merges`` has each merged range's first row, last row and first column."""

    rows: int = 0
    columns: int = 0
    text_bytes: int = 0
    errors: dict[tuple[int, int], str] = field(default_factory=dict)
    merges: list[tuple[int, int, int]] = field(default_factory=list)

    def check(self, place: str) -> None:
        corner = f"{column_letters(max(0, self.columns - 1))}{self.rows}"
        advice = f"Its cells reach to {corner}. Delete any stray ones, or save it as CSV."
        limits.COLUMNS.check(self.columns, place, advice)
        limits.WORKBOOK_CELLS.check(self.rows * self.columns, place, advice)
        limits.UNPACKED_BYTES.check(self.text_bytes, place)


class XlsxSurvey:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._names = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
        book = self._tree("xl/workbook.xml")
        links = self._tree("xl/_rels/workbook.xml.rels")
        targets = {link.get("Id"): link.get("Target", "") for link in links}
        self._parts = {
            sheet.get("name"): "xl/" + targets[link].lower().lstrip("/").removeprefix("xl/")
            for sheet in book.iterfind(".//{*}sheet")
            for attribute, link in sheet.items()
            if attribute.endswith("}id") and link in targets
        }
        mac = any(each.get("date1904") in ("1", "true") for each in book.iterfind("{*}workbookPr"))
        self.epoch = _MAC_EPOCH if mac else EXCEL_EPOCH
        self._long_texts = self._long_shared_texts()

    def sheet(self, name: str) -> SheetSurvey:
        survey = SheetSurvey()
        for chunk in self._chunks(self._parts[name], b"c>"):
            if addresses := _FILLED_CELL.findall(chunk):
                letters, numbers = map(set, zip(*addresses, strict=True))
                survey.columns = max(survey.columns, *map(_column_number, letters))
                survey.rows = max(survey.rows, *map(int, numbers))
            if _CELL_WITHOUT_ADDRESS.search(chunk):
                # Each such cell follows the one before it, in a row that may still say where it is.
                rows = re.split(rb"<(?:\w+:)?row\b", chunk)
                survey.columns = max(survey.columns, *(row.count(b"c>") for row in rows))
                survey.rows = max([survey.rows + len(rows) - 1, *map(int, _ROW_NUMBER.findall(chunk))])
            errors = _ERROR_CELL.findall(chunk) if b't="e"' in chunk else []
            if _UNCALCULATED.search(chunk):
                errors += [(*address, UNCALCULATED.encode()) for address in _UNCALCULATED_CELL.findall(chunk)]
            for column, row, error in errors:
                survey.errors[int(row) - 1, _column_number(column) - 1] = error.decode(errors="replace")
            if self._long_texts:
                uses = Counter(_SHARED_TEXT_CELL.findall(chunk))
                survey.text_bytes += sum(self._long_texts.get(int(text), 0) * uses[text] for text in uses)
        return survey

    def _long_shared_texts(self) -> dict[int, int]:
        """Sizes by index. Each use of a shared text is a copy in memory."""
        if "xl/sharedstrings.xml" not in self._names:
            return {}
        chunks = self._chunks("xl/sharedstrings.xml", b"si>")
        sizes = (len(text) for chunk in chunks for text in re.split(rb"</(?:\w+:)?si>|<si/>", chunk)[:-1])
        return {index: size for index, size in enumerate(sizes) if size > 300}

    def _tree(self, part: str) -> ElementTree.Element:
        with self._archive.open(self._names[part]) as stream:
            return ElementTree.fromstring(stream.read(4 * _CHUNK_BYTES))

    def _chunks(self, part: str, end: bytes) -> Iterator[bytes]:
        """A part in pieces that each stop after a closing tag."""
        rest = b""
        with self._archive.open(self._names[part]) as stream:
            for chunk in iter(partial(stream.read, _CHUNK_BYTES), b""):
                whole, found, rest = (rest + chunk).rpartition(end)
                yield whole + found
                rest = rest[-_CHUNK_BYTES:]


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters.upper()[:7]:
        number = 26 * number + letter - ord("A") + 1
    return number


def first_xls_error(content: bytes) -> str | None:
    """The address of a cell with an error other than #N/A. Its record doesn't say which sheet it is on."""
    if not (found := _XLS_ERROR.search(content)):
        return None
    row, column = struct.unpack("<HB", found[1] or found[2])
    return f"{column_letters(column)}{row + 1}"


class OdsSurvey:
    epoch = EXCEL_EPOCH

    def __init__(self, archive: ZipFile, file: str) -> None:
        self._sheets: dict[str, SheetSurvey] = {}
        self._sheet = SheetSurvey()
        self._next_row = self._next_column = self._row_repeats = self._copies = 0
        self._error_at: tuple[int, int] | None = None
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.CharacterDataHandler = self._start, self._text
        with archive.open("content.xml") as stream:
            parser.ParseFile(stream)
        # calamine loads every sheet of an ods file at once.
        for sheet in self._sheets.values():
            sheet.check(file)
        limits.WORKBOOK_CELLS.check(sum(each.rows * each.columns for each in self._sheets.values()), file)

    def sheet(self, name: str) -> SheetSurvey:
        return self._sheets[name]

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self._sheet = self._sheets.setdefault(attributes.get("table:name", ""), SheetSurvey())
            self._next_row = 0
        elif tag == "table:table-row":
            self._row_repeats = int(attributes.get("table:number-rows-repeated", 1))
            self._next_row, self._next_column = self._next_row + self._row_repeats, 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            self._cell(attributes)
        elif tag == "text:s":
            self._sheet.text_bytes += int(attributes.get("text:c", 1)) * self._copies

    def _cell(self, attributes: dict[str, str]) -> None:
        row, column = self._next_row - self._row_repeats, self._next_column
        repeats = int(attributes.get("table:number-columns-repeated", 1))
        self._next_column, self._copies = column + repeats, repeats * self._row_repeats
        self._error_at = (row, column) if attributes.get("calcext:value-type") == "error" else None
        if any(name.startswith("office:") or name == "table:formula" for name in attributes):
            self._sheet.rows = self._next_row
            self._sheet.columns = max(self._sheet.columns, self._next_column)
        if (span := int(attributes.get("table:number-rows-spanned", 1))) > 1:
            self._sheet.merges.append((row, row + span - 1, column))

    def _text(self, text: str) -> None:
        self._sheet.text_bytes += len(text) * self._copies
        if self._error_at and text.strip():
            self._sheet.errors[self._error_at] = text.strip()
