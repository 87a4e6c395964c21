"""One small log, and the means to write any table in the forms that people keep them in."""

import csv
import io
from datetime import date, datetime

import xlsxwriter
import xlwt
from odf import opendocument, table, text

from reliability.domain.logs import DELIVERIES, FAILURES, LOG_KINDS
from reliability.domain.tables import ReadOptions, Upload
from reliability.ingest import read_table, records

HEADER = ["product", "serial", "delivered", "retired", "hours_per_day", "customer"]
ROWS = [
    ["PSU-48", "00101", date(2024, 1, 31), None, 7.5, "Müller, Söhne"],
    ["PSU-48", "41_10_1", date(2024, 2, 1), date(2024, 7, 14), None, 'The "Harbour"'],
    ["Fan tray", "00A7", date(2023, 12, 5), None, 24, "Café; bar"],
]
LOG = [HEADER, *ROWS]


def as_read(rows):
    """Rows as the reader should give them back."""
    return [[datetime(*c.timetuple()[:3]) if type(c) is date else c for c in row] for row in rows]


CLEAN = as_read(ROWS)


def read(source, kinds=LOG_KINDS, **options):
    if isinstance(source, str):
        source = Upload("log.csv", source.encode())
    return read_table(source, kinds, ReadOptions(**options))


def deliveries(source, **options):
    return read(source, [DELIVERIES], **options)


def failures(source, **options):
    return read(source, [FAILURES], **options)


def values(checked, names=HEADER):
    return [[row[name] for name in names] for row in records(checked)]


def column(checked, name):
    return [row[name] for row in records(checked)]


def said(checked):
    return "\n".join(map(str, checked.problems))


def text_file(rows, separator=",", encoding="utf-8", line_end="\n", name="log.csv", **dialect):
    out = io.StringIO()
    csv.writer(out, delimiter=separator, lineterminator=line_end, **dialect).writerows(rows)
    return Upload(name, out.getvalue().encode(encoding))


def xlsx(sheets, finish=None, name="log.xlsx", **settings):
    """``sheets`` is rows, or rows by sheet name. ``finish`` may change the workbook before it is saved."""
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True, "default_date_format": "d mmm yy", **settings}) as book:
        for title, rows in _named(sheets):
            sheet = book.add_worksheet(title)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        if finish:
            finish(book)
    return Upload(name, out.getvalue())


def xls(sheets, finish=None):
    book, day = xlwt.Workbook(), xlwt.easyxf(num_format_str="DD/MM/YYYY")
    for title, rows in _named(sheets):
        sheet = book.add_sheet(title, cell_overwrite_ok=True)
        for number, row in enumerate(rows):
            for index, cell in enumerate(row):
                sheet.write(number, index, cell, *[day] * isinstance(cell, date))
    if finish:
        finish(book)
    book.save(out := io.BytesIO())
    return Upload("log.xls", out.getvalue())


def ods(sheets, finish=None):
    book = opendocument.OpenDocumentSpreadsheet()
    for title, rows in _named(sheets):
        book.spreadsheet.addElement(sheet := table.Table(name=title))
        for row in rows:
            sheet.addElement(line := table.TableRow())
            for cell in row or [None]:
                line.addElement(_ods_cell(cell))
    if finish:
        finish(book)
    book.write(out := io.BytesIO())
    return Upload("log.ods", out.getvalue())


def parquet(rows):
    import pyarrow
    import pyarrow.parquet

    header, *body = rows
    columns = {name: [row[index] for row in body] for index, name in enumerate(header)}
    pyarrow.parquet.write_table(pyarrow.table(columns), out := io.BytesIO())
    return Upload("log.parquet", out.getvalue())


def _named(sheets):
    return sheets.items() if isinstance(sheets, dict) else [("Sheet1", sheets)]


def _ods_cell(value):
    if value is None:
        return table.TableCell()
    if isinstance(value, date):
        return table.TableCell(valuetype="date", datevalue=value.isoformat())
    if not isinstance(value, str):
        return table.TableCell(valuetype="float", value=value)
    cell = table.TableCell(valuetype="string")
    for line in value.split("\n"):
        cell.addElement(text.P(text=line))
    return cell
