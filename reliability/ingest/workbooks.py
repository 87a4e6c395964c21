"""The sheets of an xlsx, xls or ods file."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from datetime import datetime, time, timedelta
from itertools import islice
from typing import BinaryIO
from zipfile import ZipFile

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from reliability.domain.errors import InputError
from reliability.ingest import limits
from reliability.ingest.grid import EXCEL_EPOCH, STORED_NUMBER, Sheet, block_of, place_of, unreadable
from reliability.ingest.workbook_survey import OdsSurvey, SheetSurvey, XlsxSurvey, first_xls_error

_CONTROLS = re.compile(r"_x000D_|[\x00-\x08\x0b-\x1f\x7f]")
# Excel keeps 15 digits, so a longer whole number has already lost its last ones.
_EXACT_BELOW = 1e15


class Workbook:
    def __init__(self, stream: BinaryIO, file: str, *, zipped: bool, cleanup: ExitStack) -> None:
        self._file = file
        self._cells_loaded = 0
        with _refusing_damage(file):
            self._survey = _survey(cleanup.enter_context(ZipFile(stream)), file) if zipped else None
            stream.seek(0)
            self.unplaced_error = None if zipped else first_xls_error(stream.read())
            stream.seek(0)
            self._book = cleanup.enter_context(CalamineWorkbook.from_filelike(stream))
        sheets = [each for each in self._book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
        self.names = tuple(each.name for each in sheets)
        self.hidden = frozenset(each.name for each in sheets if each.visible != SheetVisibleEnum.Visible)

    def sheet(self, name: str) -> Sheet:
        place = place_of(self._file, name)
        with _refusing_damage(place):
            survey = self._survey.sheet(name) if self._survey else SheetSurvey()
            survey.check(place)
            limits.WORKBOOK_CELLS.check(self._cells_loaded + survey.rows * survey.columns, place)
            cells = self._book.get_sheet_by_name(name)
            self._cells_loaded += cells.height * cells.width
            survey.merges += [
                (top, bottom, left) for (top, left), (bottom, _) in cells.merged_cell_ranges or ()
            ]
        epoch = self._survey.epoch if self._survey else EXCEL_EPOCH
        return Sheet(self._file, _blocks(_rows(cells, survey), place), name=name, epoch=epoch)


def _survey(archive: ZipFile, file: str) -> XlsxSurvey | OdsSurvey:
    limits.UNPACKED_BYTES.check(sum(part.file_size for part in archive.infolist()), file, "Save it as CSV.")
    names = {name.lower().replace("\\", "/") for name in archive.namelist()}
    if "xl/workbook.xml" in names:
        return XlsxSurvey(archive)
    if "content.xml" in names:
        return OdsSurvey(archive, file)
    if "xl/workbook.bin" in names:
        raise unreadable(file, "it is a binary workbook (xlsb). Save it as .xlsx.")
    raise unreadable(file, "it is a zip archive or a document, and not a workbook. Give the table itself.")


@contextmanager
def _refusing_damage(place: str) -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit, GeneratorExit):
        raise
    except PasswordError:
        raise unreadable(place, "it is protected by a password. Save a copy without one.") from None
    # A panic in calamine's Rust code is not an Exception, and damage takes too many forms to list.
    except BaseException as error:
        advice = "Open it in a spreadsheet program and save it again."
        raise unreadable(place, f"it is damaged, or is not a workbook. {advice}") from error


def _blocks(rows: Iterator[list[str]], place: str) -> Iterator[bytes]:
    with _refusing_damage(place):
        while batch := list(islice(rows, limits.HEAD_ROWS)):
            yield block_of(batch)


def _rows(cells: CalamineSheet, survey: SheetSurvey) -> Iterator[list[str]]:
    """Every row from the first, with errors put back and merged cells filled downwards.

    A cell merged sideways is one value, so it stays in its first column.
    """
    if cells.start is None:
        return
    margin = [""] * cells.start[1]
    errors, merges = defaultdict(list), defaultdict(list)
    for (number, column), error in survey.errors.items():
        errors[number].append((column, error))
    for top, bottom, column in survey.merges:
        merges[top].append((bottom, column))
    filling: dict[int, tuple[int, str]] = {}
    for number, values in enumerate(cells.iter_rows()):
        row = margin + list(map(_text, values))
        for column, error in errors.get(number, ()):
            row += [""] * (column + 1 - len(row))
            row[column] = _text(error)
        for bottom, column in merges.get(number, ()):
            if column < len(row):
                filling[column] = (bottom, row[column])
        for column, (bottom, text) in filling.items():
            if number <= bottom and column < len(row):
                row[column] = text
        yield row


def _text(value: object) -> str:
    if isinstance(value, str):
        return value if value.isprintable() else _CONTROLS.sub("", value)
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float | int):
        if abs(value) >= _EXACT_BELOW:
            return f"{value:.14E}"
        digits = f"{value:.15g}"
        return STORED_NUMBER + digits if "." in digits else digits
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(abs(value).total_seconds()), 60)
        return f"{'-' * (value.days < 0)}{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, datetime):
        # A time of day is stored as a fraction, and can come back a moment short.
        moment = (value + timedelta(seconds=0.5)).replace(microsecond=0)
        return str(moment.date() if moment.time() == time() else moment)
    return str(value)
