"""Grouping wordings into modes, merging and dropping modes, and undoing any of it."""

import pandas as pd
import streamlit as st

from reliability.analysis.modes import rules
from reliability.analysis.modes.distribution import Standing
from reliability.analysis.modes.parts import PartModes
from reliability.analysis.modes.rules import Rulebook
from reliability.analysis.modes.suggestions import suggestions
from reliability.analysis.workspaces import Workspace
from reliability.domain.modes import NOT_INHERENT, wording_key
from reliability.domain.quantities import counted
from reliability.ui import grids, notices, tables

MOST_SUGGESTED = 200

_EVERY_PART = "Use for every part"
_EVERY_PART_HELP = "For shorthand such as O/C, which means the same whatever the part."


def suggested(workspace: Workspace, result: PartModes, shown: Rulebook) -> None:
    found = suggestions(result.distribution, result.part)[:MOST_SUGGESTED]
    if not found:
        return
    title = f"{counted(len(found), 'wording')} may belong with another mode"
    with st.expander(title, icon=":material/lightbulb:"), st.form(f"suggested_{result.part}", border=False):
        rows = grids.edit_rows(
            ({"accept": True, **vars(each)} for each in found),
            {
                "accept": st.column_config.CheckboxColumn("Group"),
                "wording": st.column_config.TextColumn("Wording", disabled=True),
                "failures": st.column_config.NumberColumn("Failures", disabled=True),
                "mode": st.column_config.TextColumn("Into the mode", required=True),
                "reason": st.column_config.TextColumn("Why", disabled=True),
            },
            key=f"suggested_{hash(tuple(found))}",
        )
        with st.container(horizontal=True, vertical_alignment="center"):
            accepting = st.form_submit_button("Group the ticked wordings", type="primary")
            every_part = st.checkbox(_EVERY_PART, help=_EVERY_PART_HELP)
        if accepting:
            groups = {row["wording"]: row["mode"] or "" for row in rows if row["accept"]}
            _group(workspace, shown, result.part, groups, every_part)


def controls(workspace: Workspace, result: PartModes, shown: Rulebook) -> None:
    left, right = st.columns(2, gap="large")
    with left:
        _merge_form(workspace, result, shown)
    with right:
        _drop_form(workspace, result, shown)
    _remembered(workspace, result, shown)


def _merge_form(workspace: Workspace, result: PartModes, shown: Rulebook) -> None:
    names = [mode.name for mode in result.distribution.modes]
    key = f"merge_{result.part}_{hash(tuple(names))}"
    with st.form(f"merge_{result.part}", border=False):
        merged = st.multiselect(
            "Group or merge these", names, placeholder="Wordings or modes", key=f"{key}_from"
        )
        into = st.selectbox(
            "Into the mode",
            list(dict.fromkeys([*names, *NOT_INHERENT])),
            index=None,
            placeholder="Choose one, or type a new name",
            accept_new_options=True,
            key=f"{key}_into",
            help="Unknown, Induced, Workmanship and Other are left out of the normalised shares.",
        )
        with st.container(horizontal=True, vertical_alignment="center"):
            merging = st.form_submit_button("Group and remember", type="primary")
            every_part = st.checkbox(_EVERY_PART, help=_EVERY_PART_HELP)
        if merging:
            _group(workspace, shown, result.part, dict.fromkeys(merged, into or ""), every_part)


def _drop_form(workspace: Workspace, result: PartModes, shown: Rulebook) -> None:
    modes = result.distribution.modes
    # A mode that was dropped stays so even while no chosen source has it.
    dropped = [mode.name for mode in modes if mode.standing is Standing.DROPPED]
    listed = set(map(wording_key, dropped))
    dropped += [name for name in shown.own(result.part).dropped if wording_key(name) not in listed]
    offered = list(dict.fromkeys([*(mode.name for mode in modes if mode.name not in NOT_INHERENT), *dropped]))
    with st.form(f"drop_{result.part}", border=False):
        chosen = st.multiselect(
            "Drop these modes",
            offered,
            dropped,
            placeholder="None",
            help="For a mode that can't happen in your use, or a cause that is listed among the modes. The "
            "part keeps its whole rate, and the other modes share it.",
        )
        if st.form_submit_button("Renormalise"):
            with notices.refusals():
                rules.drop_modes(workspace, shown, result.part, chosen)
                notices.done(f"Renormalised with {counted(len(chosen), 'mode')} dropped.")


def _remembered(workspace: Workspace, result: PartModes, shown: Rulebook) -> None:
    remembered = [
        (wording, mode, owner)
        for owner in (result.part, None)
        for wording, mode in rules.rulebook(workspace).own(owner).groups.items()
        if wording != mode
    ]
    if not remembered:
        return
    st.caption("Remembered, and applied to every later import too. Tick one to undo it.")
    frame = pd.DataFrame(
        {"Wording": wording, "Is read as": mode, "For": owner or "Every part"}
        for wording, mode, owner in remembered
    )
    ticked = tables.table(frame, "Remembered wordings", key="modes_remembered", select=True)
    if ticked is not None and st.button("Undo this grouping", icon=":material/undo:"):
        wording, _, owner = remembered[ticked]
        with notices.refusals():
            rules.forget_wordings(workspace, shown, owner, [wording])
            notices.done(f"“{wording}” is no longer grouped.")


def _group(
    workspace: Workspace, shown: Rulebook, part: str, groups: dict[str, str], every_part: bool
) -> None:
    with notices.refusals():
        rules.group_wordings(workspace, shown, part, groups, every_part=every_part)
        notices.done(f"Grouped {counted(len(groups), 'wording')}, for later imports too.")
