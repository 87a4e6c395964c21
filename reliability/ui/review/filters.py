"""Choosing which failures the queue shows."""

from dataclasses import replace
from datetime import date

import streamlit as st

from reliability.analysis import review
from reliability.analysis.fleet import split_columns
from reliability.analysis.workspaces import Workspace
from reliability.domain.categories import CATEGORIES, category_named
from reliability.domain.review import NO_SUGGESTION, QueueFilter, Standing
from reliability.ui.review import categories
from reliability.ui.text import plain

TAB_KEY = "review_tab"
QUEUE_TAB = "Queue"
EXCLUDED_BY_LOG = "excluded-by-log"

_ALL = "All"
_CATEGORY_NAMES = tuple(category.name for category in CATEGORIES)
_KEY = "review_filter_"


def show_only(description: str, failure_ids: tuple[int, ...]) -> None:
    """A callback that opens the queue on just these failures."""
    _start_again(_ALL)
    st.session_state[_KEY + "group"] = (description, failure_ids)
    st.session_state[TAB_KEY] = QUEUE_TAB


def follow_link(workspace: Workspace, as_of: date) -> None:
    """Open the queue on the failures that the address asks for, once."""
    if st.query_params.pop("only", None) == EXCLUDED_BY_LOG:
        ids = tuple(id for each in review.excluded_by_log(workspace, as_of) for id in each.ids)
        show_only("the failures that the log itself excludes", ids)


def queue_filter(workspace: Workspace, as_of: date, *, any_unreviewed: bool) -> QueueFilter:
    st.session_state.setdefault(_KEY + "standing", Standing.UNREVIEWED.value if any_unreviewed else _ALL)
    with st.container(horizontal=True, vertical_alignment="center"):
        standing = st.segmented_control(
            "Show",
            [*(each.value for each in Standing), _ALL],
            required=True,
            key=_KEY + "standing",
            label_visibility="collapsed",
            persist_state="page",
        )
        search = st.text_input(
            "Search",
            key=_key("search"),
            type="search",
            placeholder="Search for any word or serial",
            label_visibility="collapsed",
            persist_state="page",
        )
        wanted = QueueFilter(as_of, None if standing == _ALL else Standing(str(standing)), search.strip())
        with st.popover("Filters", icon=":material/filter_list:"):
            wanted = _further_filters(workspace, wanted)
        categories.explained()
    description, failure_ids = st.session_state.get(_KEY + "group", ("", None))
    wanted = replace(wanted, failure_ids=failure_ids)
    _in_force(wanted, description)
    return replace(wanted, suggested=_suggested(review.matching(workspace, wanted)))


def _key(name: str) -> str:
    """A widget's key. It changes when the filters are cleared, which puts each back to its default."""
    return f"{_KEY}{name}_{st.session_state.get(_KEY + 'round', 0)}"


def _start_again(standing: str | None = None) -> None:
    st.session_state[_KEY + "round"] = st.session_state.get(_KEY + "round", 0) + 1
    st.session_state.pop(_KEY + "group", None)
    if standing:
        st.session_state[_KEY + "standing"] = standing


def _further_filters(workspace: Workspace, wanted: QueueFilter) -> QueueFilter:
    def values_of(column: str) -> tuple[str, tuple[str, ...]]:
        options = _CATEGORY_NAMES if column == "category" else review.filter_values(workspace, column)
        label = plain(column.capitalize())
        worded = categories.option_label if column == "category" else str
        chosen = st.multiselect(label, options, None, worded, key=_key(f"in_{column}"), persist_state="page")
        return column, tuple(chosen)

    def day(label: str) -> date | None:
        return st.date_input(
            label, None, date(1900, 1, 1), date.max, _key(label), format="YYYY-MM-DD", persist_state="page"
        )

    usual = ("product", "customer", "category")
    columns = [values_of(column) for column in usual]
    others = [column for column in split_columns(workspace) if column not in usual]
    if other := st.selectbox("Another column", others, None, key=_key("other"), persist_state="page"):
        columns.append(values_of(other))
    with st.container(horizontal=True):
        first, last = day("Failed from"), day("Failed until")
    beyond = st.checkbox(
        "Also those after the as-of date or out of warranty",
        key=_key("beyond"),
        help="They enter no figure, so they need no review yet.",
        persist_state="page",
    )
    chosen = tuple(each for each in columns if each[1])
    return replace(wanted, columns=chosen, failed_from=first, failed_to=last, beyond_figures=beyond)


def _in_force(wanted: QueueFilter, group: str) -> None:
    """Name the filters that are folded away, so that nobody wonders where the other failures went."""
    parts = [
        group,
        *(f"{column} {' or '.join(values)}" for column, values in wanted.columns),
        wanted.failed_from and f"from {wanted.failed_from}",
        wanted.failed_to and f"until {wanted.failed_to}",
    ]
    place = st.empty()
    if named := "; ".join(str(part) for part in parts if part):
        with place.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"Only {plain(named)}.", width="content")
            st.button("Clear filters", icon=":material/close:", type="tertiary", on_click=_start_again)


def _suggested(found: review.Matching) -> str | None:
    """A pill a suggested category, so that like failures can be read and accepted together."""
    place, choice_key = st.empty(), _key("suggested")
    if not found.suggested or st.session_state.get(choice_key) not in found.suggestions:
        st.session_state[choice_key] = None
    if not found.suggested:
        return None

    def label(name: str) -> str:
        excludes = name != NO_SUGGESTION and not category_named(name).relevant
        return f"{':material/block: ' * excludes}{name} **{found.suggestions[name]:,}**"

    # The browser knows a pill by its label, which changes with its count. So the choice is kept apart.
    pills_key = f"{choice_key}_{found.selection.stamp}"
    return place.pills(
        "Take the suggestions a category at a time",
        list(found.suggestions),
        default=st.session_state[choice_key],
        format_func=label,
        key=pills_key,
        on_change=lambda: st.session_state.update({choice_key: st.session_state[pills_key]}),
    )
