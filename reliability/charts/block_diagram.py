"""A configuration as a reliability block diagram: groups in series, each group's systems in parallel."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import altair as alt

from reliability.analysis.studies.availability import ConfigurationResult, StudyResult
from reliability.charts.theme import ACCENT, INK, MUTED, Chart, styled
from reliability.domain.study import Block

MOST_COLUMNS = 5
MOST_ROWS = 5
ROW_PIXELS = 36
# Text is cut to fit boxes in a drawing of this width, about a printed page's.
NARROWEST_PIXELS = 640

Mark = dict[str, str | float | bool]


@dataclass
class _Drawing:
    """Marks placed by x from 0 to 1 across the drawing, and y in rows from its top."""

    wires: list[Mark] = field(default_factory=list)
    boxes: list[Mark] = field(default_factory=list)
    labels: list[Mark] = field(default_factory=list)

    def wire(self, x: float, y: float, x2: float, y2: float) -> None:
        self.wires.append({"x": x, "y": y, "x2": x2, "y2": y2})

    def box(
        self, x: float, y: float, width: float, text: str, ending: str = "", *, spare: bool = False
    ) -> None:
        self.boxes.append(
            {"x": x - width / 2, "x2": x + width / 2, "y": y - 0.38, "y2": y + 0.38, "spare": spare}
        )
        self.label(x, y, width, text, ending)

    def label(
        self, x: float, y: float, width: float, text: str, ending: str = "", *, bold: bool = False
    ) -> None:
        fitted = text
        while len(fitted) > 4 and _pixels(fitted + ending) > width * NARROWEST_PIXELS:
            fitted = f"{fitted[:-2].rstrip()}…"
        self.labels.append({"x": x, "y": y, "text": fitted + ending, "bold": bold})


def _pixels(text: str) -> float:
    """About how wide ``text`` is drawn."""
    return sum(3.3 if letter in " -.,()Iijlrtf" else 8.6 if letter.isupper() else 6.8 for letter in text)


def block_diagram(result: StudyResult, option: ConfigurationResult) -> Chart:
    """The groups, then what each kind of system consists of. Long runs are cut short with a count."""
    drawing = _Drawing()
    columns = _columns(option.configuration.blocks)
    rows = max(len(_stack(column)) if isinstance(column, Block) else 1 for column in columns)
    middle, pitch = 1.2 + rows / 2, 1 / len(columns)
    for index, column in enumerate(columns):
        _draw_column(drawing, column, (index + 0.5) * pitch, middle, pitch)
    bottom = 1.4 + rows
    for system in option.configuration.systems[:4]:
        _draw_system(drawing, system, result.study.systems[system], bottom + 1.2)
        bottom += 1.9
    return _chart(drawing, bottom)


def _columns(blocks: Sequence[Block]) -> list[Block | str]:
    """A block for each group drawn, and a count for those left out."""
    if sum(block.count for block in blocks) <= MOST_COLUMNS:
        return [block for block in blocks for _ in range(block.count)]
    if 2 * len(blocks) <= MOST_COLUMNS + 1:
        columns: list[Block | str] = []
        for block in blocks:
            columns += [block, f"{block.count - 1:,} more alike"] if block.count > 1 else [block]
        return columns
    shown = blocks[: MOST_COLUMNS - 1]
    return [*shown, f"{sum(block.count for block in blocks) - len(shown):,} more groups"]


def _stack(block: Block) -> list[int | None]:
    """The numbers of a group's systems that are drawn, with ``None`` for a gap."""
    if block.required == block.installed:
        return [1]
    if block.installed <= MOST_ROWS + 1:
        return list(range(1, block.installed + 1))
    return [1, 2, None, block.installed - 1, block.installed]


def _draw_column(drawing: _Drawing, column: Block | str, x: float, middle: float, pitch: float) -> None:
    width = min(0.74 * pitch, 0.26)
    if isinstance(column, str):
        drawing.label(x, middle, pitch, column)
        for side in (-1, 1):
            drawing.wire(x + side * pitch / 2, middle, x + side * max(0.09, pitch / 6), middle)
        return
    stack = _stack(column)
    top, bus = middle - (len(stack) - 1) / 2, width / 2 + 0.014
    no_spare = column.required == column.installed
    heading = "no spare" if no_spare else f"{column.required} of {column.installed} needed"
    drawing.label(x, 0.25, pitch, heading, bold=True)
    if not no_spare:
        drawing.label(x, 0.75, pitch, "cold standby" if column.standby else "all running")
    for side in (-1, 1):
        drawing.wire(x + side * pitch / 2, middle, x + side * bus, middle)
        drawing.wire(x + side * bus, top, x + side * bus, top + len(stack) - 1)
    for row, number in enumerate(stack):
        if number is None:
            drawing.label(x, top + row, width, f"… {column.installed - 4} more …")
            continue
        for side in (-1, 1):
            drawing.wire(x + side * bus, top + row, x + side * width / 2, top + row)
        if no_spare:
            drawing.box(x, top + row, width, column.system, f" × {column.installed}" * (column.installed > 1))
        elif number > column.required:
            drawing.box(x, top + row, width, "Spare", f" {number - column.required}", spare=True)
        else:
            drawing.box(x, top + row, width, column.system, f" {number}")


def _draw_system(drawing: _Drawing, system: str, units: dict[str, int], y: float) -> None:
    names = [(name, f" × {quantity}" if quantity > 1 else "") for name, quantity in units.items()]
    if len(names) > MOST_COLUMNS:
        names[MOST_COLUMNS - 1 :] = [(f"{len(names) - MOST_COLUMNS + 1} more units", "")]
    drawing.label(0.5, y - 0.8, 0.9, f"Each {system}", " needs all of:", bold=True)
    pitch = min(1 / len(names), 0.3)
    for index, (name, ending) in enumerate(names):
        x = 0.5 + (index - (len(names) - 1) / 2) * pitch
        drawing.box(x, y, 0.92 * pitch, name, ending)
        for side in (-1, 1):
            drawing.wire(x + side * pitch / 2, y, x + side * 0.46 * pitch, y)


def _chart(drawing: _Drawing, rows: float) -> Chart:
    x = alt.X("x:Q", scale=alt.Scale(domain=[0, 1], nice=False), axis=None)
    y = alt.Y("y:Q", scale=alt.Scale(domain=[rows, 0], nice=False), axis=None)

    def placed(marks: list[Mark], **wanted: bool) -> alt.Chart:
        chosen = [mark for mark in marks if wanted.items() <= mark.items()]
        return alt.Chart(alt.InlineData(values=chosen)).encode(x=x, y=y)

    layers = [
        placed(drawing.wires).mark_rule(color=MUTED, strokeWidth=1.5).encode(x2="x2:Q", y2="y2:Q"),
        *(
            placed(drawing.boxes, spare=spare)
            .mark_rect(
                fill=ACCENT,
                fillOpacity=0.03 if spare else 0.14,
                stroke=ACCENT,
                strokeWidth=1.3,
                strokeDash=[5, 3] if spare else [],
                cornerRadius=3,
            )
            .encode(x2="x2:Q", y2="y2:Q")
            for spare in (False, True)
        ),
        *(
            placed(drawing.labels, bold=bold)
            .mark_text(color=INK, fontWeight="bold" if bold else "normal")
            .encode(text="text:N")
            for bold in (False, True)
        ),
    ]
    return styled(alt.layer(*layers).properties(height=round(rows * ROW_PIXELS)))
