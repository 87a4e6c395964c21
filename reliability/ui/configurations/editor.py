"""Editing a saved study, a form for each of its parts."""

from collections.abc import Callable, Sequence

import streamlit as st

from reliability.analysis.fleet import product_names
from reliability.analysis.parts import Prediction, predictions
from reliability.analysis.studies import edits as study_edits
from reliability.analysis.studies.availability import StudyResult
from reliability.analysis.studies.export import study_archive
from reliability.analysis.studies.saved import SavedStudy, delete_study, save_study, saved_studies, study_toml
from reliability.analysis.workspaces import Workspace
from reliability.domain.quantities import from_percent, in_percent
from reliability.domain.study import MOST_INSTALLED, Study
from reliability.ui import downloads, edits, grids, notices, selection
from reliability.ui.configurations import requirement
from reliability.ui.shell import Context
from reliability.ui.text import plain

Column = st.column_config


def edit(context: Context, current: SavedStudy, result: StudyResult | None) -> None:
    """``result`` is missing where the study can't be judged, which is when it most needs editing."""
    saved = edits.as_shown(f"study_{current.name}", current)
    workspace, study = context.workspace, current.body

    def save_button(change: Callable[[], Study]) -> None:
        if st.form_submit_button("Save", type="primary"):
            with notices.refusals():
                changed = save_study(workspace, change(), replacing=saved)
                selection.select(study=changed.name)
                notices.done(f"Saved the study “{changed.name}”.")

    key = f"{current.name}_{saved.version}"
    tabs = st.tabs(
        ["Configurations", "Requirement", "Systems and units", "Costs", "Copy, export or delete"],
        key="study_tab",
    )
    with tabs[0], st.form(f"blocks_{current.name}", border=False):
        blocks = _blocks(study, key)
        save_button(lambda: study_edits.with_block_rows(study, blocks))
    with tabs[1], st.form(f"requirement_{current.name}", border=False):
        entered = requirement.fields(study)
        save_button(lambda: study.changed(**requirement.values(entered)))
    with tabs[2], st.form(f"units_{current.name}", border=False):
        units = _units(study, product_names(workspace), key)
        save_button(lambda: study_edits.with_unit_rows(study, units))
    if predicted := predictions(workspace, context.as_of):
        with (
            tabs[2],
            st.expander("Use a prediction for a unit with no field history"),
            st.form("prediction", border=False),
        ):
            system, chosen = _prediction(study, predicted)
            save_button(lambda: study_edits.with_prediction(study, system, chosen.name, chosen.unit_source))
    with tabs[3], st.form(f"costs_{current.name}", border=False):
        costs = _costs(study)
        save_button(lambda: study.changed(costs=costs))
    with tabs[4]:
        _housekeeping(workspace, saved, result)


def _blocks(study: Study, key: str) -> list[grids.Row]:
    st.caption(
        "Add a configuration in the empty last row. Rows with the same name are one configuration, in series."
    )
    rows = [{**row, "common_cause": in_percent(row["common_cause"])} for row in study_edits.block_rows(study)]
    edited = grids.edit_rows(
        rows,
        {
            "name": Column.TextColumn("Name"),
            "system": Column.SelectboxColumn(
                "System", options=list(study.systems), default=next(iter(study.systems))
            ),
            "required": Column.NumberColumn("Needed", min_value=1, step=1, help="k: must work in each group"),
            "installed": Column.NumberColumn(
                "Installed",
                min_value=1,
                max_value=MOST_INSTALLED,
                step=1,
                help="n: in each group, spares included",
            ),
            "count": Column.NumberColumn(
                "Groups", min_value=1, step=1, default=1, help="Like groups in series"
            ),
            "standby": Column.CheckboxColumn(
                "Cold spares",
                default=False,
                help="Cold standby: spares are off, and can't fail, until needed",
            ),
            "crews": Column.NumberColumn(
                "Repair crews",
                min_value=1,
                step=1,
                help="Repairs that can run at once in a group. Empty: no limit",
            ),
            "common_cause": Column.NumberColumn(
                "Common cause, %",
                min_value=0,
                max_value=100,
                default=0,
                help="Beta factor: the share of failures that take a whole group down at once",
            ),
        },
        key=f"blocks_{key}",
        num_rows="dynamic",
    )
    return [{**row, "common_cause": from_percent(row["common_cause"] or 0)} for row in edited]


def _units(study: Study, products: Sequence[str], key: str) -> list[grids.Row]:
    st.caption(
        "A system works only while all its units work. Give each unit the product whose field data to use, "
        "several similar products to pool, or a typed rate, which is labelled as an assumption."
    )
    rows = study_edits.unit_rows(study)
    named = dict.fromkeys([*products, *(product for row in rows for product in row["products"])])
    return grids.edit_rows(
        rows,
        {
            "system": Column.TextColumn("System", default=next(iter(study.systems))),
            "unit": Column.TextColumn("Unit", help="Leave empty to name it after its product"),
            "quantity": Column.NumberColumn("Quantity", min_value=1, step=1, default=1),
            "products": Column.MultiselectColumn("Field data of", options=list(named), width="medium"),
            "rate": Column.NumberColumn(
                "Or rate per million h",
                min_value=0,
                help="Failures per million hours: 1,000,000 ÷ the MTBF in hours",
            ),
            "note": Column.TextColumn("Rate's source"),
        },
        key=f"units_{key}",
        num_rows="dynamic",
    )


def _prediction(study: Study, predicted: Sequence[Prediction]) -> tuple[str, Prediction]:
    by_name = {each.name: each for each in predicted}
    left, right = st.columns(2)
    name = left.selectbox(
        "Bill of materials",
        list(by_name),
        help="From the Parts library. The study keeps today's predicted rate: save again to refresh it.",
    )
    return right.selectbox("Is a unit of", list(study.systems)), by_name[name]


def _costs(study: Study) -> dict[str, object]:
    st.caption(
        "In any currency. Without costs, the fewest systems is the cheapest. Customers never see these."
    )
    with st.container(horizontal=True):
        prices = {
            system: st.number_input(
                f"One {plain(system)}",
                0.0,
                value=float(study.costs.systems.get(system, 0)),
                step=100.0,
                width=220,
            )
            for system in study.systems
        }
        per_group = st.number_input(
            "Each group",
            0.0,
            value=float(study.costs.per_group),
            step=100.0,
            width=220,
            help="What a group costs beyond its systems, such as a rack or a changeover switch.",
        )
    return {"systems": prices if per_group or any(prices.values()) else {}, "per_group": per_group}


def _housekeeping(workspace: Workspace, saved: SavedStudy, result: StudyResult | None) -> None:
    study = saved.body
    with st.container(horizontal=True), notices.refusals():
        if st.button("Make a copy", icon=":material/content_copy:"):
            taken = {each.name for each in saved_studies(workspace)}
            names = (f"{study.name[:190]} ({number})" for number in range(2, len(taken) + 2))
            requirement.open_new(
                workspace, study.changed(name=next(name for name in names if name not in taken))
            )
        downloads.button("Study file", lambda: study_toml(study), study.name, "toml")
        if result:
            downloads.button(
                "Study file with its evidence",
                lambda: study_archive(result),
                study.name,
                "zip",
                help="With each product's hours and failures, for the command line. It includes your costs.",
            )
        with st.popover("Delete", icon=":material/delete:"):
            st.markdown("The logs and any issued reports stay.")
            if st.button("Delete this study", type="primary"):
                delete_study(workspace, saved)
                notices.done(f"Deleted the study “{study.name}”.")
