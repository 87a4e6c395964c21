"""Blank tables to fill in, made from the field definitions so that the two can't disagree."""

from io import BytesIO

import xlsxwriter

from reliability.domain.tables import Field, TableKind
from reliability.report.sheets import sheet_name

# A column formatted as text keeps Excel from dropping a serial's leading zeros or making a date of it.
_CELL_FORMATS = {"identifier": "@", "text": "@", "date": "yyyy-mm-dd"}


def template_workbook(*kinds: TableKind) -> bytes:
    """A sheet a kind. Each header explains itself in a note, and the needed ones are shaded."""
    file = BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        optional = book.add_format({"bold": True, "bottom": 1})
        needed = book.add_format({"bold": True, "bottom": 1, "bg_color": "#d6e6f5"})
        for kind in kinds:
            sheet = book.add_worksheet(sheet_name(kind.title, book.sheetnames))
            for column, field in enumerate(kind.fields):
                need = requirement(kind, field)
                cells = book.add_format({"num_format": _CELL_FORMATS.get(field.type, "General")})
                sheet.set_column(column, column, max(14, len(field.name) + 3), cells)
                sheet.write_string(0, column, field.name, needed if need else optional)
                sheet.write_comment(0, column, f"{field.meaning}. {need or 'Optional.'}")
            sheet.freeze_panes(1, 0)
    return file.getvalue()


def requirement(kind: TableKind, field: Field) -> str:
    """Whether a row must fill ``field``, as a sentence; empty if it need not."""
    for group in kind.needs:
        if field.name in group:
            others = " or ".join(name for name in group if name != field.name)
            return f"Needed, unless {others} is given." if others else "Needed."
    return ""
