"""How large a file may be. Each limit is far above a real log, and below what would exhaust memory."""

from dataclasses import dataclass

from reliability.domain.errors import InputError


@dataclass(frozen=True)
class Limit:
    most: int
    of: str

    def check(self, amount: int, place: str, advice: str = "") -> None:
        if amount > self.most:
            raise InputError(f"{place} is past the limit of {self.most:,} {self.of}. {advice}".rstrip())


FILE_BYTES = Limit(4_000_000_000, "bytes")
UNPACKED_BYTES = Limit(1_000_000_000, "bytes unpacked")
ROWS = Limit(20_000_000, "rows")
COLUMNS = Limit(1_000, "columns")
CELLS = Limit(500_000_000, "cells")
# A workbook is held in memory as a full rectangle, at 32 bytes a cell.
WORKBOOK_CELLS = Limit(25_000_000, "cells in a workbook")
# The same as Excel's.
CELL_CHARACTERS = Limit(32_767, "characters in a cell")
LINE_CHARACTERS = Limit(1_000_000, "characters in a row")

HEAD_ROWS = 1_000
ROWS_ABOVE_HEADER = 100
PROBLEMS_LISTED = 1_000
