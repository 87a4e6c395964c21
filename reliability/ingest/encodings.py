"""Which encoding a text file has: by its mark, else strict UTF-8, else Windows-1252 with a note.

Statistical guessers are wrong about many short Western files, so none is used.
"""

import codecs
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import BinaryIO

from reliability.domain.errors import InputError
from reliability.domain.problems import Problem

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CHUNK_BYTES = 1 << 20
_STRAY_BYTES = "fieldrel-windows-1252"
_ADVICE = "If that looks wrong, name the encoding with --encoding, such as cp1250, cp1251, cp932 or gbk."


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_STRAY_BYTES, _as_windows_1252)


@dataclass(frozen=True)
class Encoding:
    name: str
    errors: str = "strict"
    notes: tuple[Problem, ...] = ()


def encoding_of(stream: BinaryIO, file: str, chosen: str | None) -> Encoding:
    stream.seek(0)
    start = stream.read(4096)
    marked = next((name for mark, name in _MARKS if start.startswith(mark)), None)
    if marked and marked != "utf-8":
        return Encoding(marked)
    if chosen and not marked:
        name = _known(chosen)
        return Encoding((_unmarked_utf16(start) or "utf-16-le") if name == "utf-16" else name)
    if wide := _unmarked_utf16(start):
        return Encoding(wide)
    around = _first_invalid_utf8(stream)
    if around is None:
        return Encoding("utf-8")
    example = _example(around.decode("cp1252", "replace"))
    if marked or _is_mostly_utf8(stream):
        example = _example(around.decode("utf-8", _STRAY_BYTES))
        remark = f"Some bytes are not UTF-8 like the rest, and were read as Windows-1252, as in “{example}”."
        return Encoding("utf-8", _STRAY_BYTES, (Problem(file, None, None, f"{remark} {_ADVICE}"),))
    remark = f"The text is not UTF-8, and was read as Windows-1252, as in “{example}”."
    return Encoding("cp1252", "replace", (Problem(file, None, None, f"{remark} {_ADVICE}"),))


def _known(name: str) -> str:
    try:
        io.TextIOWrapper(io.BytesIO(), name)
        return codecs.lookup(name).name
    except (LookupError, ValueError):
        raise InputError(f"“{name}” is not an encoding. Examples are utf-8, cp1252 and cp1250.") from None


def _unmarked_utf16(start: bytes) -> str | None:
    """Latin letters in UTF-16 have a zero for every other byte."""
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) < len(start) / 4 or min(even, odd) > max(even, odd) / 8 or not start:
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _chunks(stream: BinaryIO) -> Iterator[bytes]:
    stream.seek(0)
    return iter(partial(stream.read, _CHUNK_BYTES), b"")


def _first_invalid_utf8(stream: BinaryIO) -> bytes | None:
    """The bytes around the first that is not UTF-8, if one isn't."""
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for chunk in _chunks(stream):
            decoder.decode(chunk)
        decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        return error.object[max(0, error.start - 20) : error.start + 20]
    return None


def _is_mostly_utf8(stream: BinaryIO) -> bool:
    valid = invalid = 0
    for chunk in _chunks(stream):
        text = chunk.decode("utf-8", "replace")
        invalid += text.count("\ufffd")
        valid += len(text) - len(text.encode("ascii", "ignore")) - text.count("\ufffd")
    return valid >= invalid


def _example(text: str) -> str:
    """The cell in ``text`` that has the first letter outside ASCII."""
    cells = re.split(r'[\x00-\x1f,;|"]', text)
    return next((cell.strip() for cell in cells if not cell.isascii()), "")
