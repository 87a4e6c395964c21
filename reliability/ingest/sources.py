"""Opening a file by what it holds, whatever its name ends in."""

import hashlib
import io
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import BinaryIO

from reliability.domain.errors import InputError
from reliability.domain.problems import Problem
from reliability.domain.tables import ReadOptions, Source
from reliability.ingest import limits
from reliability.ingest.delimited import HeaderCounter, delimited_sheet
from reliability.ingest.grid import Sheet, unreadable
from reliability.ingest.parquet import parquet_sheet
from reliability.ingest.workbooks import Workbook

_ZIP, _OLD_EXCEL, _PARQUET = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"PAR1"
_OTHER_FORMATS = {
    b"%PDF-": "it is a PDF. Export the table as .xlsx or .csv from the program that made it.",
    b"\x1f\x8b": "it is compressed. Unpack it first.",
}


class OpenFile:
    """``sheets`` are those worth reading: the one that the user named, or else all that are on show.

    ``notes`` concern the choice of sheets.
    """

    def __init__(self, name: str, fingerprint: str) -> None:
        self.name, self.fingerprint = name, fingerprint
        self.sheet_names: tuple[str, ...] = ()
        self.sheets: list[Sheet] = []
        self.notes: list[Problem] = []

    def note(self, message: str) -> None:
        self.notes.append(Problem(self.name, None, None, message))

    def load(self, workbook: Workbook, wanted: str | None) -> None:
        self.sheet_names = workbook.names
        if workbook.unplaced_error:
            self.note(
                f"Cell {workbook.unplaced_error} of a sheet holds an error such as #REF!. In an xls file "
                "those are read as empty. Save it as .xlsx to have each one reported."
            )
        refusals = []
        for name in self._names_to_read(workbook, wanted):
            try:
                self.sheets.append(workbook.sheet(name))
            except InputError as refusal:
                refusals.append(refusal)
                self.note(f"A sheet was left out. {refusal}")
        self.sheets = [sheet for sheet in self.sheets if any(map(any, sheet.head))]
        if refusals and not self.sheets:
            raise refusals[0]

    def _names_to_read(self, workbook: Workbook, wanted: str | None) -> list[str]:
        if wanted is None:
            shown = [name for name in workbook.names if name not in workbook.hidden] or list(workbook.names)
            for name in workbook.names:
                if name not in shown:
                    self.note(f"The hidden sheet “{name}” was not read.")
            return shown
        named = [name for name in workbook.names if name.strip().casefold() == wanted.strip().casefold()]
        if named:
            return named[:1]
        if len(workbook.names) == 1:
            # The choice may be meant for the other file of a pair.
            self.note(f"There is no sheet “{wanted}”, so the only sheet, “{workbook.names[0]}”, was read.")
            return list(workbook.names)
        raise InputError(f"{self.name} has no sheet “{wanted}”. Its sheets are: {', '.join(workbook.names)}.")


@contextmanager
def opened(source: Source, options: ReadOptions, known_headers: HeaderCounter) -> Iterator[OpenFile]:
    # A name from a system with another encoding can hold characters that can't be stored.
    name = source.name.encode(errors="replace").decode()
    try:
        with ExitStack() as cleanup:
            stream = cleanup.enter_context(_stream(source))
            limits.FILE_BYTES.check(stream.seek(0, io.SEEK_END), name)
            file = OpenFile(name, _fingerprint(stream))
            _load(file, stream, options, known_headers, cleanup)
            if not any(any(row) for sheet in file.sheets for row in sheet.head):
                raise InputError(f"{name} is empty: it has no header row.")
            yield file
    except FileNotFoundError:
        raise InputError(f"There is no file {source if isinstance(source, Path) else name}.") from None
    except PermissionError:
        raise unreadable(name, "access is denied. If it is open in Excel, close it first.") from None
    except OSError as error:
        raise unreadable(name, f"{error.strerror or error}.") from None


def _stream(source: Source) -> BinaryIO:
    if not isinstance(source, Path):
        return io.BytesIO(source.content)
    stream = source.open("rb")
    if stream.seekable():
        return stream
    with stream:
        piped = stream.read(limits.UNPACKED_BYTES.most + 1)
    limits.UNPACKED_BYTES.check(len(piped), source.name)
    return io.BytesIO(piped)


def _fingerprint(stream: BinaryIO) -> str:
    stream.seek(0)
    digest = hashlib.sha256()
    for chunk in iter(partial(stream.read, 1 << 20), b""):
        digest.update(chunk)
    return digest.hexdigest()


def _load(
    file: OpenFile, stream: BinaryIO, options: ReadOptions, known_headers: HeaderCounter, cleanup: ExitStack
) -> None:
    stream.seek(0)
    start = stream.read(8)
    for signature, advice in _OTHER_FORMATS.items():
        if start.startswith(signature):
            raise unreadable(file.name, advice)
    if start.startswith((_ZIP, _OLD_EXCEL)):
        limits.UNPACKED_BYTES.check(stream.seek(0, io.SEEK_END), file.name, "Save it as CSV.")
        file.load(Workbook(stream, file.name, zipped=start.startswith(_ZIP), cleanup=cleanup), options.sheet)
    elif start.startswith(_PARQUET) and not start.decode("latin-1").isprintable():
        file.sheets = [parquet_sheet(stream, file.name, cleanup)]
    else:
        file.sheets = [delimited_sheet(stream, file.name, options.encoding, known_headers)]
