"""Which layout is cheapest?"""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from reliability.analysis.questions.outage import chance, period_words
from reliability.analysis.questions.search import (
    Layout,
    SearchResult,
    editable_needs,
    search_layouts,
    search_settings,
    with_layouts,
)
from reliability.analysis.studies.availability import assess
from reliability.charts.questions import search_chart
from reliability.domain import quantities as show
from reliability.domain.study import Need, Study, possible_group_sizes
from reliability.ui import notices, tables
from reliability.ui.questions.asking import Asking, lead, method, percentage
from reliability.ui.questions.redundancy import COMMON_CAUSE_HELP
from reliability.ui.text import plain

_ADD = "add_layout"


def answer(asking: Asking) -> None:
    top = st.container()
    study = _study_as_asked(asking)
    if not study.search.needs:
        top.markdown("Say how many systems must be working, to see the layouts worth having.")
        return
    found = search_layouts(assess(study, asking.result.evidence))
    with top:
        lead(found.sentence)
    tables.chart(search_chart(found), alt="Cost against availability for each layout worth having")
    _table(found, read_only=asking.read_only)

    new = [layout for layout in found.layouts if not layout.in_study]
    chosen: Sequence[Layout] = ()
    if (click := st.session_state.get(_ADD)) and click["row"] < len(found.layouts):
        chosen = [found.layouts[click["row"]]]
    with st.container(horizontal=True):
        cheapest = [layout for layout in new if layout is found.cheapest]
        if cheapest and st.button("Add the cheapest to the study", type="primary", disabled=asking.read_only):
            chosen = cheapest
        add_all = f"Add {'both' if len(new) == 2 else f'all {len(new)}'} new layouts to the study"
        if len(new) > 1 and st.button(add_all, disabled=asking.read_only):
            chosen = new
        if (study.search, study.costs) != (search_settings(asking.study), asking.study.costs):
            asking.offer_to_keep("search", search=study.search, costs=study.costs)
    if chosen:
        asking.save(with_layouts(study, chosen), f"Added {show.counted(len(chosen), 'layout')} to the study.")
    method(
        "Every allowed group size is tried with every number of spares that could matter, shared among the "
        "kinds of system in every way. A layout is listed if nothing cheaper is nearly as available. Each is "
        "judged like any configuration, by the conservative figure at the foot of its bar. Adding one also "
        "keeps these settings and costs in the study."
    )


def _study_as_asked(asking: Asking) -> Study:
    """The study with the search settings and costs that are on screen."""
    study = asking.study
    needs: list[Need] = []
    prices: dict[str, float] = {}
    priced: set[str] = set()
    for row, (system, kept) in enumerate(editable_needs(study)):
        count, sizes, price, more = st.columns([3, 3, 3, 2], vertical_alignment="bottom")
        key = asking.key(f"need_{row}_{system}")
        required = count.number_input(
            f"{plain(system)}: how many must work",
            0,
            1_000_000,
            kept.required if kept else 0,
            key=f"{key}_required",
        )
        possible = possible_group_sizes(required)
        group_sizes = sizes.multiselect(
            "In groups of",
            possible,
            [size for size in (kept.group_sizes if kept else ()) if size in possible],
            placeholder="Any size",
            key=f"{key}_sizes_{required}",
            help="Working systems in a group that shares its spares, such as a rack or a site.",
        )
        if system not in priced:
            priced.add(system)
            cost = price.number_input(
                "Cost of one",
                0.0,
                value=study.costs.systems.get(system),
                step=100.0,
                format="%.2f",
                placeholder="Optional",
                key=f"{key}_cost",
            )
            prices |= {} if cost is None else {system: cost}
        with more.popover("More", width="stretch"):
            details = _details(kept or Need(system=system, required=1), key)
        if required:
            needs.append(Need.checked(system=system, required=required, group_sizes=group_sizes, **details))

    left, middle, _ = st.columns([3, 3, 5], vertical_alignment="bottom")
    limit = left.number_input(
        f"Outage risk in {period_words(study.period_hours)} at most, %",
        min_value=0.0,
        value=study.search.outage_limit and show.in_percent(study.search.outage_limit),
        step=0.1,
        format="%g",
        placeholder="No limit",
        key=asking.key("outage_limit"),
        help="The chance of at least one outage, at the planning rate.",
    )
    per_group = middle.number_input(
        "Cost of a group",
        0.0,
        value=study.costs.per_group or None,
        step=100.0,
        format="%.2f",
        placeholder="Optional",
        key=asking.key("group_cost"),
        help="What each group costs on top of its systems, such as a cabinet and its changeover switch.",
    )
    return study.changed(
        search={"needs": needs, "outage_limit": show.from_percent(limit) if limit and limit < 100 else None},
        costs={"systems": prices, "per_group": per_group or 0},
    )


def _details(kept: Need, key: str) -> dict[str, object]:
    return {
        "standby": st.checkbox(
            "Spares are switched off", kept.standby, key=f"{key}_standby", help="Cold standby"
        ),
        "crews": st.number_input(
            "Repair crews for each group",
            min_value=0,
            value=kept.crews or 0,
            key=f"{key}_crews",
            help="0 means as many as are needed.",
        )
        or None,
        "common_cause": percentage(
            "Failures with a common cause",
            kept.common_cause,
            0.0,
            100.0,
            key=f"{key}_common",
            help=COMMON_CAUSE_HELP,
        ),
    }


def _table(found: SearchResult, *, read_only: bool) -> None:
    study, limit = found.study, found.search.outage_limit
    frame = pd.DataFrame(
        {
            "Study": None if layout.in_study else "Add",
            "Layout": layout.option.configuration.layout,
            "Verdict": notices.VERDICT_SIGNS[layout.option.verdict]
            + (", cheapest" if layout is found.cheapest else ""),
            "Systems": layout.option.installed,
            **({"Cost": layout.option.cost} if study.costs.given else {}),
            "Availability": show.availability(layout.option.unavailability),
            f"At least ({show.percent(study.confidence)})": show.availability(
                layout.option.conservative_unavailability
            ),
            f"Outage in {period_words(study.period_hours)}": chance(layout.outage_probability)
            + (", over the limit" if limit and layout.outage_probability > limit else ""),
        }
        for layout in found.layouts
    )
    add = st.column_config.ButtonColumn(
        key=_ADD, help="Add this layout to the study. Empty where it is there already"
    )
    tables.table(
        frame,
        f"{study.name} layouts",
        key="layouts",
        columns={"Study": None if read_only else add, "Cost": tables.whole_numbers()},
    )
