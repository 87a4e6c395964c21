"""The one plain form that every file is brought into before its cells are interpreted.

A grid is UTF-8 with a line for each spreadsheet row, blank ones included, and trimmed cells between
separators. It needs no quoting, because the control characters that it uses are removed from the text
first. So DuckDB can read it in parallel, and a line's number is its row's number.
"""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import chain
from pathlib import Path

from reliability.domain.errors import InputError
from reliability.domain.problems import Problem
from reliability.ingest import limits

SEPARATOR = "\x1f"
LINE_BREAK = "\x1e"
# Leads a fraction that the file stored as a number, whose point is therefore a decimal point.
STORED_NUMBER = "\x1c"

CONTROL_CHARACTERS = bytes({*range(32), 127} - set(b"\t\n"))
EXCEL_EPOCH = datetime(1899, 12, 30)

_SEPARATOR = SEPARATOR.encode()
_PADDING = b" \t" + LINE_BREAK.encode()
_PADDED_EDGE = re.compile(rb" (?:[\x1f\n]|(?<![^\x1f\n] ))")
_CELL_CONTENT = bytes(set(range(256)) - set(b"\n" + _SEPARATOR))
_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")
_WIDE_LETTERS = re.compile("[０-９Ａ-Ｚａ-ｚ]+")
_ODD_SPACE = re.compile("[\u00a0\u2000-\u200a\u202f\u3000]")


class Sheet:
    """One table of a file, as blocks of grid lines. Only its ``head`` is read until it is written out.

    ``separator`` is what a text file had between its cells.
    """

    def __init__(
        self,
        file: str,
        blocks: Iterable[bytes],
        *,
        name: str | None = None,
        encoding: str | None = None,
        separator: str | None = None,
        epoch: datetime = EXCEL_EPOCH,
        notes: Sequence[Problem] = (),
    ) -> None:
        self.file, self.name, self.encoding, self.separator = file, name, encoding, separator
        self.epoch, self.notes = epoch, tuple(notes)
        self.place = place_of(file, name)
        rest = (_outlined(_tidied(block, self.place), self.place) for block in blocks)
        first = next(rest, (b"", b""))
        self._blocks = chain([first], rest)
        self.head = [_cells(line) for line in first[0].split(b"\n", limits.HEAD_ROWS)[:-1]]

    def write(self, path: Path) -> "Grid":
        rows, width, size = 0, 2, 0
        marks: set[str] = set()
        separators = 0
        last_row: tuple[int, list[str]] = (0, [])
        with path.open("wb") as file:
            for block, outline in self._blocks:
                while _SEPARATOR * width in outline:
                    width += 1
                rows, size = rows + outline.count(b"\n"), size + len(block)
                if filled := block.rstrip(b"\n" + _SEPARATOR):
                    last_row = (
                        rows + 1 - block.count(b"\n", len(filled)),
                        _cells(filled[filled.rfind(b"\n") + 1 :]),
                    )
                separators += outline.count(_SEPARATOR)
                limits.ROWS.check(rows, self.place)
                limits.CELLS.check(rows * width, self.place)
                limits.FILE_BYTES.check(size, self.place)
                marks.update(mark for mark in (LINE_BREAK, STORED_NUMBER) if mark.encode() in block)
                file.write(_without_empty_lines(block) if b"\n\n" in b"\n" + outline else block)
        return Grid(path, width, separators < rows * (width - 1), frozenset(marks), *last_row)


@dataclass(frozen=True)
class Grid:
    """A sheet written out. ``marks`` says which of `LINE_BREAK` and `STORED_NUMBER` occur in it."""

    path: Path
    width: int
    has_short_rows: bool
    marks: frozenset[str]
    last_filled_row: int
    last_filled_cells: list[str]

    @property
    def cells(self) -> list[str]:
        """The names of its columns in SQL."""
        return [f"c{index}" for index in range(self.width)]


def place_of(file: str, sheet: str | None) -> str:
    return file if sheet is None else f"{file} (sheet “{sheet}”)"


def as_written(cell: str) -> str:
    return cell.replace(STORED_NUMBER, "").replace(LINE_BREAK, "\n")


def block_of(rows: Iterable[Iterable[str]]) -> bytes:
    """Rows of cells, which hold no control characters but tabs and line feeds, as grid lines."""
    text = "\r".join(map(SEPARATOR.join, rows)) + "\r"
    return text.encode(errors="replace").translate(bytes.maketrans(b"\n\r", LINE_BREAK.encode() + b"\n"))


def column_letters(index: int) -> str:
    """``A`` for 0 and ``AA`` for 26."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def _cells(line: bytes) -> list[str]:
    return line.decode().split(SEPARATOR)


def _tidied(block: bytes, place: str) -> bytes:
    if not block.isascii():
        text = _ODD_SPACE.sub(" ", _INVISIBLE.sub("", block.decode()))
        text = _WIDE_LETTERS.sub(lambda found: unicodedata.normalize("NFKC", found[0]), text)
        block = unicodedata.normalize("NFC", text).encode()
    if _PADDED_EDGE.search(block.replace(b"\t", b" ").replace(LINE_BREAK.encode(), b" ")):
        for edge in (_SEPARATOR, b"\n"):
            block = edge.join([piece.strip(_PADDING) for piece in block.split(edge)])
    if _has_long_run(block, _SEPARATOR + b"\n", limits.CELL_CHARACTERS.most):
        limits.CELL_CHARACTERS.check(max(map(len, re.split(f"[\n{SEPARATOR}]", block.decode()))), place)
    if _has_long_run(block, b"\n", limits.LINE_CHARACTERS.most):
        limits.LINE_CHARACTERS.check(max(map(len, block.decode().split("\n"))), place)
    return block


def _has_long_run(block: bytes, ends: bytes, length: int) -> bool:
    """False only if no ``length`` bytes in a row are free of ``ends``. It looks at very few of them."""
    step = max(1, length // 2)
    starts = range(0, len(block), step)
    return any(all(block.find(end, start, start + step) < 0 for end in ends) for start in starts)


def _outlined(block: bytes, place: str) -> tuple[bytes, bytes]:
    """The block, and its separators and line ends alone, from which its shape is quick to see."""
    outline = block.translate(None, _CELL_CONTENT)
    if _SEPARATOR * limits.COLUMNS.most in outline:
        # Excel can write thousands of empty columns after the last real one.
        block = b"\n".join(line.rstrip(_SEPARATOR) for line in block.split(b"\n"))
        outline = block.translate(None, _CELL_CONTENT)
        limits.COLUMNS.check(max(map(len, outline.split(b"\n"))) + 1, place)
    return block, outline


def _without_empty_lines(block: bytes) -> bytes:
    """DuckDB skips an empty line, which would shift the numbers of the rows below it."""
    filler = b"\n" + _SEPARATOR + b"\n"
    return (b"\n" + block).replace(b"\n\n", filler).replace(b"\n\n", filler)[1:]


def unreadable(place: str, what: str) -> InputError:
    return InputError(f"{place} can't be read: {what}")
