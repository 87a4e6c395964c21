"""The parts that a report is put together from, as the data that ``report.typ`` lays out."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from typing import Any, Literal

from reliability.charts.theme import Chart
from reliability.report.pdf.vector import chart_svg

Part = dict[str, Any]
# Several strings are the lines of one cell: the first, then smaller ones that explain it.
Cell = str | tuple[str, ...]

# A row with more text than this may be taller than a page, and a table with more is not kept whole.
_LONG_TEXT = 900


@dataclass(frozen=True)
class Column:
    """With a ``share`` it takes that part of the spare width. Without, it is as wide as its content."""

    title: str
    kind: Literal["text", "figure", "verdict", "dates"] = "figure"
    share: float | None = None


def words(title: str, share: float | None = 1) -> Column:
    return Column(title, "text", share)


def heading(text: str, level: int = 1) -> Part:
    return {"kind": "heading", "text": text, "level": level}


def paragraph(*sentences: str | None, leads: bool = False) -> Part:
    """One that ``leads`` stays on the same page as what follows it."""
    return {"kind": "paragraph", "text": " ".join(filter(None, sentences)), "leads": leads}


def note(*sentences: str | None) -> Part:
    return {"kind": "note", "text": " ".join(filter(None, sentences))}


def bullets(items: Iterable[str]) -> Part:
    return {"kind": "bullets", "items": list(items)}


def table(columns: Sequence[Column], rows: Iterable[Sequence[Cell]], *, marked: int | None = None) -> Part:
    """``marked`` is the place of a row to shade."""
    body = [list(row) for row in rows]
    lengths = [sum(len("".join(cell)) for cell in row) for row in body]
    return {
        "kind": "table",
        "columns": [asdict(column) for column in columns],
        "rows": body,
        "marked": marked,
        "long_rows": max(lengths, default=0) > _LONG_TEXT,
        "tall": sum(lengths) > _LONG_TEXT,
    }


def chart(drawing: Chart, caption: str) -> Part:
    return {"kind": "chart", "svg": chart_svg(drawing), "caption": caption}


def formula(name: str, *values: object) -> Part:
    """One of ``formulas.typ``, with its numbers as text."""
    return {"kind": "formula", "name": name, "values": values}


def page_break() -> Part:
    return {"kind": "page_break"}


def shortened(text: str, most: int) -> str:
    one_line = " ".join(text.split())
    return one_line if len(one_line) <= most else f"{one_line[: most - 1].rstrip()}…"


def tiny(value: float, digits: int = 3) -> str:
    """``4.45 × 10⁻⁵``, or a plain decimal where that is as short."""
    if value == 0 or 1e-3 <= value < 1e3:
        return f"{value:.{digits}g}"
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    raised = str(int(exponent)).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return f"{mantissa}\u00a0×\u00a010{raised}"
