"""Plain tables as an Excel workbook. Text is always written as text, so ``=1+1`` stays what it is."""

import math
import re
from collections.abc import Mapping
from datetime import date, datetime
from io import BytesIO
from typing import Any

import numpy as np
import pandas as pd
import xlsxwriter

ROWS_PER_SHEET = 1_048_575


def tables_workbook(tables: Mapping[str, pd.DataFrame]) -> bytes:
    """A sheet a table, with a frozen header and filters. A table too long for Excel runs on over more."""
    file = BytesIO()
    with xlsxwriter.Workbook(file, {"constant_memory": True, "remove_timezone": True}) as book:
        formats = {
            "header": book.add_format({"bold": True, "bottom": 1, "bg_color": "#eef2f6"}),
            "date": book.add_format({"num_format": "yyyy-mm-dd"}),
            "time": book.add_format({"num_format": "yyyy-mm-dd hh:mm"}),
        }
        for title, table in tables.items():
            for first in range(0, max(len(table), 1), ROWS_PER_SHEET):
                sheet = book.add_worksheet(sheet_name(title, book.sheetnames))
                _fill(sheet, table.iloc[first : first + ROWS_PER_SHEET], formats)
    return file.getvalue()


def sheet_name(title: str, taken: Mapping[str, object]) -> str:
    """``title`` within Excel's rules for a sheet's name, and unlike any that is taken."""
    name = re.sub(r"[\[\]:*?/\\\x00-\x1f]", " ", title)[:27].strip(" '") or "Table"
    used = {"history", *(each.lower() for each in taken)}
    return next(
        candidate
        for candidate in (name, *(f"{name} {number}" for number in range(2, len(used) + 2)))
        if candidate.lower() not in used
    )


def _fill(sheet: Any, table: pd.DataFrame, formats: Mapping[str, Any]) -> None:
    for column, header in enumerate(table.columns):
        longest = max((len(str(value)) for value in table.iloc[:200, column]), default=0)
        sheet.set_column(column, column, min(60, max(len(str(header)) + 4, longest + 1)))
        sheet.write_string(0, column, str(header), formats["header"])
    for row, values in enumerate(table.itertuples(index=False, name=None), start=1):
        for column, value in enumerate(values):
            _write(sheet, row, column, value, formats)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(table), max(0, len(table.columns) - 1))


def _write(sheet: Any, row: int, column: int, value: object, formats: Mapping[str, Any]) -> None:
    if value is None or value is pd.NA or value is pd.NaT:
        return
    if isinstance(value, bool | np.bool_):
        sheet.write_string(row, column, "yes" if value else "no")
    elif isinstance(value, int | float | np.integer | np.floating):
        if math.isfinite(value):
            sheet.write_number(row, column, value)
    elif isinstance(value, date):
        timed = isinstance(value, datetime) and value.time() != datetime.min.time()
        sheet.write_datetime(row, column, value, formats["time" if timed else "date"])
    else:
        sheet.write_string(row, column, str(value))
