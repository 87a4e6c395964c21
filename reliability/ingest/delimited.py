"""CSV and its relatives, as a sheet."""

import csv
import io
import re
from collections import Counter, deque
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import BinaryIO, TextIO

from reliability.domain.errors import InputError
from reliability.ingest import limits
from reliability.ingest.encodings import encoding_of
from reliability.ingest.grid import CONTROL_CHARACTERS, SEPARATOR, Sheet, block_of, unreadable

# Where two fit equally well the earlier wins, since a comma is the likeliest to be part of a cell.
SEPARATORS = "\t;|,"

_BLOCK_CHARACTERS = 1 << 20
_SAMPLE_CHARACTERS = 1 << 16
_SEPARATOR_LINE = re.compile(r'"?sep=([^\w"\n])"?[,;\t ]*\n', re.IGNORECASE)
_MARKUP = re.compile(
    r"\s*(<(\?xml|!doctype|html|table|head|meta)|MIME-Version:|[{\[]\s*[{\"])", re.IGNORECASE
)

HeaderCounter = Callable[[Sequence[str]], int]


def delimited_sheet(stream: BinaryIO, file: str, chosen: str | None, known_headers: HeaderCounter) -> Sheet:
    """``known_headers`` counts the cells of a row that name a field, which shows the right separator."""
    encoding = encoding_of(stream, file, chosen)
    stream.seek(0)
    text = io.TextIOWrapper(stream, encoding.name, encoding.errors)
    try:
        sample = text.read(_SAMPLE_CHARACTERS).lstrip("\ufeff")
        text.seek(0)
        _refuse_other_content(sample, file)
        if declared := _SEPARATOR_LINE.match(sample):
            # Excel hides this line, so it has no row number.
            text.readline()
    except UnicodeError:
        raise _not_in(encoding.name, file) from None
    separator = declared[1] if declared else _likeliest_separator(sample, known_headers)
    blocks = _blocks(text, separator, file)
    return Sheet(file, blocks, encoding=encoding.name, separator=separator, notes=encoding.notes)


def _not_in(encoding: str, file: str) -> InputError:
    return unreadable(file, f"it is damaged, or is not {encoding} text. Name its encoding with --encoding.")


def _refuse_other_content(sample: str, file: str) -> None:
    advice = "Open it in a spreadsheet program and save it as .xlsx or .csv."
    if _MARKUP.match(sample):
        raise unreadable(file, f"it holds a web page, XML or JSON, whatever its name says. {advice}")
    unpadded = sample.replace("\0", "")
    if len(unpadded) - len(_without_controls(unpadded)) > max(8, len(unpadded) / 20):
        raise unreadable(file, "it is not a CSV, TSV, xlsx, xls, ods or Parquet file.")


def _without_controls(text: str) -> str:
    return text.encode(errors="replace").translate(None, CONTROL_CHARACTERS).decode()


def _likeliest_separator(sample: str, known_headers: HeaderCounter) -> str:
    sample = _without_controls(sample)

    def fit(separator: str) -> tuple[int, bool, int, int]:
        reader = csv.reader(io.StringIO(sample), delimiter=separator, skipinitialspace=True)
        rows = list(islice(reader, 2 * limits.ROWS_ABOVE_HEADER))
        widths = Counter(map(len, rows))
        header = max(rows, key=lambda row: (known_headers(row), len(row)))
        if known := known_headers(header):
            return known, len(header) > 1, widths[len(header)], len(header)
        return max((0, width > 1, count, width) for width, count in widths.items())

    present = [separator for separator in SEPARATORS if separator in sample]
    if not present:
        return "\t"
    # A separator that is absent stands for a single column, whose cells may hold any of the others.
    absent = [separator for separator in SEPARATORS if separator not in sample][:1]
    return max(present + absent, key=fit)


def _blocks(text: TextIO, separator: str, file: str) -> Iterator[bytes]:
    def rest_of_line() -> str:
        line = text.readline(limits.LINE_CHARACTERS.most + 1)
        limits.LINE_CHARACTERS.check(len(line), file)
        return line

    following = map(_without_controls, iter(rest_of_line, ""))
    try:
        while block := text.read(_BLOCK_CHARACTERS):
            block = (block + rest_of_line()).removeprefix("\ufeff").removesuffix("\n") + "\n"
            yield _simply_split(block, separator) or _unquoted(_without_controls(block), following, separator)
    except UnicodeError:
        raise _not_in(text.encoding, file) from None
    except csv.Error:
        limit = limits.CELL_CHARACTERS
        limit.check(limit.most + 1, file)


def _simply_split(block: str, separator: str) -> bytes | None:
    """Grid lines, provided that quotes only ever enclose a whole cell on one line. It spares parsing."""
    if not separator.isascii():
        return None
    text, mark = block.encode(errors="replace"), separator.encode()
    to_grid = bytes.maketrans(mark, SEPARATOR.encode())
    if b'"' not in text:
        return text.translate(to_grid, CONTROL_CHARACTERS)
    if separator not in SEPARATORS:
        return None
    text = text.translate(None, CONTROL_CHARACTERS)
    quoted = text.count(b'"') / 2
    outline = text.translate(None, bytes(set(range(256)) - set(b'"\n' + mark)))
    if outline.count(b'""') == quoted:
        # No quoted cell holds a separator.
        return text.translate(to_grid, b'"') if _cells_in_quotes(text, mark) == (quoted, quoted) else None
    pieces = text.split(b'"')
    around = b'"'.join(pieces[::2])
    if _cells_in_quotes(around, mark) != (quoted, quoted) or around.count(b"\n") < text.count(b"\n"):
        return None
    pieces[::2] = around.translate(to_grid).split(b'"')
    return b"".join(pieces)


def _cells_in_quotes(text: bytes, separator: bytes) -> tuple[int, int]:
    """How many cells start with a quote, and how many end with one."""
    cells = separator + text.replace(b"\n", separator)
    return cells.count(separator + b'"'), cells.count(b'"' + separator)


def _unquoted(block: str, following: Iterator[str], separator: str) -> bytes:
    try:
        return block_of(
            csv.reader(io.StringIO(block), delimiter=separator, skipinitialspace=True, strict=True)
        )
    except csv.Error:
        return block_of(_row_by_row(deque(io.StringIO(block)), following, separator))


def _row_by_row(lines: deque[str], following: Iterator[str], separator: str) -> Iterator[list[str]]:
    """The rows that start in ``lines``. A quote that never closes properly affects only its own line."""
    reader = partial(csv.reader, delimiter=separator, skipinitialspace=True)
    taken: list[str] = []

    def feed() -> Iterator[str]:
        while line := lines.popleft() if lines else next(following, ""):
            taken.append(line)
            yield line

    while lines:
        taken.clear()
        try:
            yield next(reader(feed(), strict=True))
        except csv.Error:
            lines.extendleft(reversed(taken[1:]))
            line = taken[0].removesuffix("\n") + "\n"
            cells = next(reader([line]))
            yield line[:-1].split(separator) if cells[-1].endswith("\n") else cells
