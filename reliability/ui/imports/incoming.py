"""The files in the uploader: what each was taken for, what it would change, and the one button."""

from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from reliability.analysis.data_quality import log_state
from reliability.analysis.logs.imports import (
    Preview,
    TableImport,
    import_tables,
    logs_revision,
    preview_import,
)
from reliability.analysis.logs.remembered import plan_reading
from reliability.analysis.review import excluded_by_log
from reliability.analysis.workspaces import Workspace
from reliability.domain.errors import FieldrelError
from reliability.domain.imports import ImportChoices, ImportOutcome, source_name
from reliability.domain.logs import LOG_KINDS
from reliability.domain.quantities import counted
from reliability.domain.tables import Upload
from reliability.ui import edits, navigation, notices, reading, upload
from reliability.ui.imports import outcomes
from reliability.ui.review.filters import EXCLUDED_BY_LOG
from reliability.ui.text import plain

KEY = "logs"


@dataclass
class Card:
    """One table on its way in."""

    key: str
    source: str
    reading: reading.Reading
    wanted: bool = True
    remembered: bool = False
    choices: ImportChoices = field(default_factory=ImportChoices)

    def choose(self, **choices: Any) -> None:
        self.choices = replace(self.choices, **choices)


def files(workspace: Workspace) -> bool:
    """Returns whether there are any."""
    uploads = upload.uploads(key=KEY, label="Log files")
    if not uploads:
        return False
    st.session_state.pop("imported", None)
    top = st.container()
    drawn = [each for file_id, file in uploads.items() for each in _draw_file(workspace, file_id, file)]
    tables = [
        TableImport(card.reading.table, card.reading.options, card.choices)
        for card, _ in drawn
        if card.reading.table
    ]
    with top, notices.refusals():
        preview = _preview(workspace, tables)
        readable = [(card, place) for card, place in drawn if card.reading.table]
        for (card, place), each, outcome in zip(readable, tables, preview.outcomes, strict=True):
            with place:
                outcomes.show(outcome, card.choose, remembered=card.remembered, key=card.key)
                reading.unreadable_rows(each.table, key=card.key, dealt_with=outcome.dealt_with)
        waiting = [card.source for card, _ in drawn if not card.reading.table]
        _import_button(
            workspace, tables, preview, waiting + [each.source for each in preview.outcomes if each.undecided]
        )
    return True


def what_next(workspace: Workspace, as_of: date) -> None:
    """After an import: where its rows went, and where to go."""
    done: tuple[ImportOutcome, ...] = st.session_state.get("imported", ())
    revision = st.session_state.get("imported_revision")
    if not done or revision != logs_revision(workspace):
        return
    lines = [f"- {plain(each.source)}: {each.account}{_of_old(each)}." for each in done]
    st.success("\n".join(lines), icon=":material/check_circle:", title="Imported")
    state = log_state(workspace)
    if not state.has_hours:
        st.info("Now add your delivery log: MTBF needs the hours that your units have run.")
    elif state.lacks_failure_log:
        st.info("Now add your failure log. Until then, the figures take it that nothing has failed.")
    notices.silence(workspace, as_of)
    if any(each.kind in ("failures", "combined") for each in done):
        _already_excluded(workspace, as_of)
    with st.container(horizontal=True):
        if any(each.failures_added for each in done):
            navigation.link("review", "Next: review the failures")
        if state.has_hours:
            navigation.link("mtbf", "See the MTBF")


def _of_old(outcome: ImportOutcome) -> str:
    return f" ({len(outcome.dealt_with):,} dealt with before)" if outcome.dealt_with else ""


def _already_excluded(workspace: Workspace, as_of: date) -> None:
    """These never come up for review, so this may be the only time that the user hears of them."""
    if excluded := excluded_by_log(workspace, as_of):
        count = counted(sum(each.failures for each in excluded), "failure")
        why = ", ".join(
            f"{each.failures:,} "
            + (f"logged as “{each.category}”" if each.category else "marked not relevant")
            for each in excluded
        )
        text, link = st.columns([4, 1], vertical_alignment="center")
        text.info(
            plain(f"Your log itself already excludes {count} from MTBF: {why}."), icon=":material/block:"
        )
        with link:
            navigation.link("review", "See which", only=EXCLUDED_BY_LOG)


def _draw_file(workspace: Workspace, file_id: str, file: Upload) -> list[tuple[Card, DeltaGenerator]]:
    """Each wanted table of a file, with the place in its card where its outcome belongs."""
    cards: dict[str | None, Card] = reading.kept(KEY, file_id)
    if not cards:
        cards |= _new_cards(workspace, file_id, file)
    wanted = [sheet for sheet, card in cards.items() if card.wanted]
    if len(cards) > 1:
        label = f"Sheets of {plain(file.name)} to import"
        wanted = st.pills(
            label,
            list(cards),
            selection_mode="multi",
            default=wanted,
            format_func=plain,
            key=f"{file_id}_sheets",
        )
    drawn = []
    for sheet, card in cards.items():
        if sheet in wanted:
            with st.container(border=True):
                title, place = st.empty(), st.container()
                reading.show(card.reading, file, LOG_KINDS, key=card.key, alone=False)
                kind = f" :blue-badge[{card.reading.table.kind.title}]" if card.reading.table else ""
                title.markdown(f"**{plain(card.source)}**{kind}")
                drawn.append((card, place))
    return drawn


def _new_cards(workspace: Workspace, file_id: str, file: Upload) -> dict[str | None, Card]:
    try:
        plan = plan_reading(workspace, file)
    except FieldrelError as error:
        return {None: Card(file_id, file.name, reading.Reading(refusal=error))}
    return {
        sheet: Card(
            f"{file_id}_{number}",
            source_name(file.name, sheet if len(plan) > 1 else None),
            reading.Reading(how.options, how.kind),
            how.is_log,
            how.remembered,
        )
        for number, (sheet, how) in enumerate(plan.items())
    }


def _preview(workspace: Workspace, tables: list[TableImport]) -> Preview:
    """Worked out again only when a table, a choice or the logs have changed."""
    basis = ([(each.table.rows, each.choices) for each in tables], logs_revision(workspace))
    if st.session_state.get("preview_basis") != basis:
        with st.spinner("Comparing with what is stored…"):
            st.session_state["preview"] = preview_import(workspace, tables)
        st.session_state["preview_basis"] = basis
    preview: Preview = st.session_state["preview"]
    return preview


def _import_button(
    workspace: Workspace, tables: list[TableImport], preview: Preview, waiting: list[str]
) -> None:
    shown = edits.as_shown("import_preview", preview)
    nothing_to_do = all(each.repeats for each in preview.outcomes)
    sentence, button = st.columns([5, 1], vertical_alignment="center")
    with sentence:
        if waiting:
            notices.answer(f"Not ready yet: there is something to settle below for {' and '.join(waiting)}.")
        else:
            notices.answer(_summary(preview.outcomes))
    if button.button("Import", type="primary", width="stretch", disabled=bool(waiting) or nothing_to_do):
        with st.spinner("Importing…"):
            st.session_state["imported"] = import_tables(workspace, tables, previewed=shown)
        st.session_state["imported_revision"] = logs_revision(workspace)
        upload.clear(KEY)
        st.rerun()


def _summary(found: tuple[ImportOutcome, ...]) -> str:
    if not found:
        return "Choose a sheet to import."
    units = sum(each.added for each in found if each.kind in ("deliveries", "combined"))
    counts = (
        (units, "new delivery", "new deliveries"),
        (sum(each.failures_added for each in found), "new failure", None),
        (sum(each.added for each in found if each.kind == "service"), "new service row", None),
        (sum(each.updated for each in found), "row updated", "rows updated"),
        (sum(each.removed for each in found), "row removed", "rows removed"),
        (sum(each.open_set_aside for each in found if not each.repeats), "row set aside", "rows set aside"),
    )
    parts = [counted(*count) for count in counts if count[0]]
    return f"Ready to import: {', '.join(parts)}." if parts else "Nothing new: all of this is already stored."
