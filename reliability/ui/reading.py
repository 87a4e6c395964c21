"""How one uploaded table is read: what was matched, the user's corrections, and a preview."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from reliability.analysis.uploads import first_rows, peek, read_table, rows_set_aside
from reliability.domain.errors import DateOrderError, DecimalMarkError, FieldrelError
from reliability.domain.problems import without_flags
from reliability.domain.quantities import counted
from reliability.domain.tables import CheckedTable, Peek, ReadOptions, TableKind, Upload
from reliability.report.templates import requirement
from reliability.ui import missing_column, notices, tables
from reliability.ui.text import plain

PREVIEW_ROWS = 5
FIELDS_ACROSS = 4
NOTES_SPELLED_OUT = 4


DATE_ORDERS = {
    "dmy": "Day first (31/01/2024)",
    "mdy": "Month first (01/31/2024)",
    "ymd": "Year first (24/01/31)",
}
DECIMAL_MARKS = {"point": "Decimal point (1,234.5)", "comma": "Decimal comma (1.234,5)"}
# The refusals that one click answers: the option that each asks for, and its choices.
QUESTIONS: Mapping[type, tuple[str, Mapping[str, str]]] = {
    DateOrderError: ("date_order", DATE_ORDERS),
    DecimalMarkError: ("decimal", DECIMAL_MARKS),
}
ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp1252": "Western European (Windows)",
    "cp850": "Western European (DOS)",
    "mac_roman": "Western European (Mac)",
    "cp1250": "Central European",
    "cp1257": "Baltic",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp932": "Japanese",
    "cp949": "Korean",
    "gb18030": "Chinese, simplified",
    "cp950": "Chinese, traditional",
}


@dataclass
class Reading:
    """The user's choices for one table and what came of them, kept so that a click rereads nothing."""

    options: ReadOptions = field(default_factory=ReadOptions)
    kind: TableKind | None = None
    seen: Peek | None = None
    table: CheckedTable | None = None
    refusal: FieldrelError | None = None
    was_stuck: bool = False

    def correct(self, **changes: Any) -> None:
        self.kind = changes.pop("kind", self.kind)
        self.options = replace(self.options, **changes)
        self.table = self.refusal = None

    def match(self, name: str, header: str | None) -> None:
        """Read a field from a column, which is taken from whichever field had it."""
        matched = self.seen.mapping if self.seen else {}
        freed = {other: None for other, taken in matched.items() if taken == header}
        self.correct(mapping={**self.options.mapping, **freed, name: header})

    def supply(self, name: str, header: str) -> None:
        """Answer the question for a missing column, which also confirms the kind of table that it was for."""
        self.kind = self.seen.kind if self.seen else self.kind
        self.match(name, header)

    @property
    def lacks_column(self) -> bool:
        """Whether it is refused for want of a column, though others were recognised."""
        return bool(self.refusal and self.seen and self.seen.missing and self.seen.mapping)

    def read(self, upload: Upload, kinds: Sequence[TableKind]) -> None:
        kinds = [self.kind] if self.kind else kinds
        with suppress(FieldrelError):
            # Whatever stops a look at the file stops reading it too, which reports it.
            self.seen = peek(upload, kinds, self.options)
        try:
            self.table = read_table(upload, kinds, self.options)
        except FieldrelError as error:
            self.refusal = error


def kept(key: str, file_id: str) -> dict[str | None, Any]:
    """A place for whatever is worked out from one file, for as long as it is in the uploader."""
    place: dict[str | None, Any] = st.session_state.setdefault(f"{key}_readings", {}).setdefault(file_id, {})
    return place


def forget_all_but(key: str, file_ids: Collection[str]) -> None:
    known = st.session_state.get(f"{key}_readings", {})
    st.session_state[f"{key}_readings"] = {each: known[each] for each in file_ids if each in known}


def checked(upload: Upload, kinds: Sequence[TableKind], *, key: str, file_id: str) -> Reading:
    """Read a file that holds one table, asking for whatever it doesn't explain."""
    reading: Reading = kept(key, file_id).setdefault(None, Reading())
    show(reading, upload, kinds, key=f"{key}_{file_id}", alone=True)
    return reading


def show(reading: Reading, upload: Upload, kinds: Sequence[TableKind], *, key: str, alone: bool) -> None:
    """Bring ``reading`` up to date, and draw it with the means to correct it.

    Unless the table stands ``alone``, the caller chooses the sheet and shows the `unreadable_rows`.
    """
    if not (reading.table or reading.refusal):
        with st.spinner(f"Reading {plain(upload.name)}…"):
            reading.read(upload, kinds)
    _question(reading, key)
    if reading.table:
        if alone:
            unreadable_rows(reading.table, key=key)
        _notes(reading.table, key)
    _preview(reading)
    is_asked = reading.lacks_column or type(reading.refusal) in QUESTIONS
    reading.was_stuck |= reading.refusal is not None and not is_asked
    with st.expander("Change how it is read", reading.was_stuck, icon=":material/view_column:"):
        _file_choices(reading, kinds, key, choose_sheet=alone)
        if reading.seen:
            _column_choices(reading, reading.seen, key)


def _question(reading: Reading, key: str) -> None:
    if reading.refusal and type(reading.refusal) in QUESTIONS:
        option, answers = QUESTIONS[type(reading.refusal)]
        st.warning(plain(_for_the_uploader(str(reading.refusal))), icon=":material/help:")
        with st.container(horizontal=True):
            for answer, label in answers.items():
                st.button(label, key=f"{key}_{answer}", on_click=partial(reading.correct, **{option: answer}))
    elif reading.seen and reading.lacks_column:
        missing_column.ask(reading.seen, reading.supply, key=key)
    elif reading.refusal:
        st.error(plain(_for_the_uploader(str(reading.refusal))), icon=":material/error:")


def unreadable_rows(table: CheckedTable, *, key: str, dealt_with: Collection[int] = ()) -> None:
    if count := table.set_aside_count - len(dealt_with):
        title = f"{counted(count, 'row')} can't be read, and will be set aside"
        with st.expander(title, expanded=True, icon=":material/warning:"):
            fetch = partial(rows_set_aside, table, without=dealt_with)
            tables.paged_table(fetch, count, "Rows set aside", key=f"{key}_aside")


def _notes(table: CheckedTable, key: str) -> None:
    notes = [replace(note, message=_for_the_uploader(note.message)) for note in table.notes]
    if len(notes) > NOTES_SPELLED_OUT:
        notices.problems(notes, key=f"{key}_notes")
    elif notes:
        lines = (f"- {plain(replace(note, file=None))}" for note in notes)
        st.info("\n".join(lines))


def _for_the_uploader(message: str) -> str:
    """Where the command line has a flag for something, here there is a box for it."""
    shorter = without_flags(message)
    if shorter != message and re.search(r"--(map|encoding|sheet)|use --decimal", message):
        return f"{shorter} You can change this below."
    return shorter


def _file_choices(reading: Reading, kinds: Sequence[TableKind], key: str, choose_sheet: bool) -> None:
    seen = reading.seen
    types = {each.type for kind in kinds for each in kind.fields}
    row = st.container(horizontal=True)

    def option(name: str, label: str, choices: Mapping[str, str], help: str) -> None:
        with row:
            _choose(
                label,
                choices,
                seen.sheet if seen and name == "sheet" else getattr(reading.options, name),
                lambda choice: reading.correct(**{name: choice}),
                key=f"{key}_{name}",
                placeholder="Automatic",
                help=help,
            )

    if len(kinds) > 1:
        by_title = {kind.title: kind for kind in kinds}
        with row:
            _choose(
                "This table holds",
                list(by_title),
                seen.kind.title if seen else None,
                lambda title: reading.correct(kind=by_title.get(title), mapping={}),
                key=f"{key}_kind",
            )
    if choose_sheet and seen and len(seen.sheets) > 1:
        option("sheet", "Sheet", dict(zip(seen.sheets, seen.sheets, strict=True)), "The sheet to read.")
    if "date" in types:
        option("date_order", "Dates", DATE_ORDERS, "How to read a date like 01/02/2024.")
    option("decimal", "Numbers", DECIMAL_MARKS, "How to read a number like 1.234.")
    if not seen or seen.encoding:
        option(
            "encoding", "Alphabet", ENCODINGS, "The text encoding. Change it if accented letters look wrong."
        )


def _column_choices(reading: Reading, seen: Peek, key: str) -> None:
    kind = reading.table.kind if reading.table else seen.kind
    mapping = reading.table.mapping if reading.table else seen.mapping
    st.caption("Which of your columns holds what. \\* is needed, or one of its alternatives.")
    for first in range(0, len(kind.fields), FIELDS_ACROSS):
        for place, each in zip(st.columns(FIELDS_ACROSS), kind.fields[first:], strict=False):
            need = requirement(kind, each)
            with place:
                _choose(
                    plain(field_label(each.name) + (" *" if need else "")),
                    seen.headers,
                    mapping.get(each.name),
                    partial(reading.match, each.name),
                    key=f"{key}_column_{each.name}",
                    placeholder="–",
                    help=plain(f"{each.meaning}. {need}"),
                )


def field_label(name: str) -> str:
    return name.replace("_", " ").capitalize()


def _preview(reading: Reading) -> None:
    if reading.table:
        st.caption("The first rows, as they were understood:")
        rows = first_rows(reading.table, PREVIEW_ROWS)
        st.dataframe(rows, hide_index=True, placeholder="–", column_config=day_columns(rows))
    elif reading.seen:
        st.caption("The first rows, as they are written:")
        rows = pd.DataFrame(list(reading.seen.sample[:PREVIEW_ROWS]), columns=list(reading.seen.headers))
        st.dataframe(rows, hide_index=True, placeholder="–")


def day_columns(rows: pd.DataFrame) -> dict[str, Any]:
    """Dates with the month in letters, where a swapped day and month shows at once."""
    columns = {}
    for name in rows.select_dtypes("datetime").columns:
        moments = rows[name].dropna()
        timed = (moments != moments.dt.normalize()).any()
        columns[name] = st.column_config.DatetimeColumn(format="D MMM YYYY" + (", HH:mm" if timed else ""))
    return columns


def _choose(
    label: str,
    options: Sequence[str] | Mapping[str, str],
    current: str | None,
    change: Callable[[Any], None],
    *,
    key: str,
    **look: Any,
) -> None:
    """A select box that shows ``current`` whatever it showed before. A mapping gives each option's label."""
    st.session_state[key] = current if current in options else None
    st.selectbox(
        label,
        list(options),
        index=None,
        format_func=options.__getitem__ if isinstance(options, Mapping) else str,
        key=key,
        on_change=lambda: change(st.session_state[key]),
        **look,
    )
