"""Tables and charts on screen. Every table downloads, and none is sent to the browser whole if large."""

import math
import zlib
from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd
import streamlit as st

from reliability.charts.theme import Chart
from reliability.report.sheets import tables_workbook
from reliability.ui import downloads

PAGE_ROWS = 200

ColumnConfig = Mapping[str, Any]


def chart(drawing: Chart, *, alt: str) -> None:
    """``alt`` describes it for a screen reader."""
    st.altair_chart(drawing, width="stretch", alt=alt)


def table(
    frame: pd.DataFrame,
    title: str,
    *,
    key: str | None = None,
    columns: ColumnConfig | None = None,
    select: bool = False,
) -> int | None:
    """A table that is already in memory. See `paged_table`."""
    return paged_table(
        lambda limit, offset: frame.iloc[offset:] if limit is None else frame.iloc[offset : offset + limit],
        len(frame),
        title,
        key=key,
        columns=columns,
        select=select,
    )


def paged_table(
    fetch: Callable[[int | None, int], pd.DataFrame],
    count: int,
    title: str,
    *,
    key: str | None = None,
    columns: ColumnConfig | None = None,
    select: bool = False,
) -> int | None:
    """``count`` rows, a page at a time. ``fetch(limit, offset)`` gets a page, or with no limit all of them.

    ``title`` names the download. With ``select`` the user can tick one row, and its position is returned.
    """
    key = key or title
    body, footer = st.container(), st.container(horizontal=True, vertical_alignment="center")
    with footer:
        download(lambda: {title: fetch(None, 0)}, title, key=key)
        offset = page_offset(count, key=key)
    rows = fetch(PAGE_ROWS, offset)
    look: dict[str, Any] = {"hide_index": True, "column_config": columns, "placeholder": "–"}
    if not select:
        body.dataframe(rows, **look)
        return None
    # A tick is only a position, so it must not outlive the rows that it pointed into.
    identity = zlib.crc32(repr(rows.iloc[:, 0].tolist()).encode())
    event = body.dataframe(
        rows, key=f"{key}_{identity}", on_select="rerun", selection_mode="single-row", **look
    )
    return next((offset + row for row in event.selection.rows), None)


def page_offset(count: int, *, key: str, page_rows: int = PAGE_ROWS) -> int:
    """Page buttons, where there is more than one page, and the first row of the chosen one."""
    if count <= page_rows:
        return 0
    pages = math.ceil(count / page_rows)
    offset = (st.pagination(pages, key=f"{key}_page_of_{pages}") - 1) * page_rows
    st.caption(f"Rows {offset + 1:,} to {min(count, offset + page_rows):,} of {count:,}", width="content")
    return offset


def download(
    tables: Callable[[], Mapping[str, pd.DataFrame]], title: str, *, key: str, label: str = "Download"
) -> None:
    """A button for a workbook that is made only when clicked. ``tables`` can't see the session state."""
    downloads.button(
        label, lambda: tables_workbook(tables()), title, "xlsx", key=f"{key}_download", type="tertiary"
    )


def whole_numbers(help: str | None = None) -> Any:
    """A column of rounded numbers with thousands separators."""
    return st.column_config.NumberColumn(format="%,.0f", help=help)


def rates(help: str | None = None) -> Any:
    """A column of rates, which span many powers of ten."""
    return st.column_config.NumberColumn(format="%,.4g", help=help)


def shares(help: str | None = None) -> Any:
    return st.column_config.NumberColumn(format="percent", help=help)


def days() -> Any:
    return st.column_config.DateColumn(format="YYYY-MM-DD")


def moments() -> Any:
    return st.column_config.DatetimeColumn(format="YYYY-MM-DD HH:mm")
