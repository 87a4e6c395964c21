"""Choosing the part, its sources and its rate."""

import streamlit as st

from reliability.analysis.modes.parts import PartModes, find_titles, part_modes, part_titles
from reliability.domain.quantities import counted
from reliability.ui.shell import Context

MOST_LISTED = 500


def chosen_part(context: Context) -> PartModes:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        title = st.selectbox("Part", _titles(context), width=340, key="modes_part")
        result = part_modes(context.workspace, context.as_of, title, ())
        if len(result.all_sources) > 1:
            sources = st.multiselect(
                "Sources",
                result.all_sources,
                placeholder=f"All {len(result.all_sources):,}",
                key=f"modes_sources_{title}",
            )
            result = part_modes(context.workspace, context.as_of, title, tuple(sources))
        with st.popover("Rate"):
            typed = st.number_input(
                "The part's failures per million hours",
                min_value=0.0,
                value=None,
                format="%g",
                key=f"modes_rate_{title}",
                help="To see the rate per mode at another rate than the logs' or the library's. Not stored.",
            )
    return result if typed is None else result.at_rate(typed)


def _titles(context: Context) -> list[str]:
    """The parts to offer, with a search where there are too many to list. A link may name the one wanted."""
    titles = list(part_titles(context.workspace, context.as_of))
    wanted = st.query_params.pop("part", "").lower()
    if linked := next((title for title in titles if title.lower() == wanted), None):
        st.session_state.update(modes_part=linked, modes_search=linked)
    if len(titles) <= MOST_LISTED:
        return titles
    search = st.text_input(
        f"Search {counted(len(titles), 'part')}", icon=":material/search:", width=240, key="modes_search"
    )
    found = find_titles(context.workspace, context.as_of, search)
    if not found:
        st.toast("No part has those words.", icon=":material/search_off:")
    return (found or titles)[:MOST_LISTED]
