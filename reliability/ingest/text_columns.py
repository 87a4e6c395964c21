"""The meanings of text, identifier and yes-or-no cells that are not plain."""

import re

from reliability.ingest.columns import Column, Fault, Meaning
from reliability.ingest.grid import as_written
from reliability.ingest.words import NO, YES, folded

_EXPONENT_FORM = re.compile(r"(\d)(?:[.,](\d+))?e\+(\d+)", re.IGNORECASE)
# Excel's General format turns to an exponent at 12 digits, and sooner in a narrow column.
_SHORTEST_RUINED = 6


def read_texts(column: Column) -> None:
    read = {"identifier": _identifier, "yes_no": _yes_or_no}.get(column.field.type, as_written)
    column.meanings = {text: None if folded(text) in column.blanks else read(text) for text in column.unusual}


def _identifier(cell: str) -> Meaning:
    """Undoes what a spreadsheet did to it, where that can be undone."""
    text = as_written(cell).replace("\n", " ")
    if guarded := re.fullmatch(r"=\"(.*)\"|'([\d=+@-][^']*)", text):
        return (guarded[1] or guarded[2] or "").strip() or None
    if whole := re.fullmatch(r"(\d+)[.,]0", text):
        return whole[1]
    if (number := _EXPONENT_FORM.fullmatch(text)) and len(number[3]) <= 3:
        digits, length = number[1] + (number[2] or ""), int(number[3]) + 1
        if len(digits) >= length and not digits[length:].strip("0"):
            return digits[:length]
        if length >= _SHORTEST_RUINED:
            return Fault(
                "has lost digits, because Excel took it for a number. Format the column as text and export "
                "it again. Until then its row is matched to no other."
            )
    return text


def _yes_or_no(cell: str) -> Meaning:
    word = folded(cell)
    return True if word in YES else False if word in NO else Fault("is neither yes nor no.")
