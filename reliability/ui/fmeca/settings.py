"""An FMECA's title block, scales, classes and the zones of its risk matrix."""

import re
from typing import Any

import pandas as pd
import streamlit as st

from reliability.analysis.fmeca.worksheets import FMECAS
from reliability.analysis.workspaces import Workspace
from reliability.domain.fmeca import FREQUENCY_CLASSES, RANKS, SEVERITY_CLASSES, FmecaSettings, Zone
from reliability.domain.worksheets import Entry
from reliability.ui.fmeca.start import SCALE_HELP
from reliability.ui.worksheets import forms


def settings(workspace: Workspace, entry: Entry[FmecaSettings]) -> None:
    form = forms.opened(f"fmeca_settings_{entry.key}", entry)
    was = form.record.settings
    with st.form(form.key("form"), border=False):
        values = forms.heading_fields(workspace, was, form) | _scales(was, form) | _zones(was, form)
        if st.form_submit_button("Save settings", type="primary"):
            form.save(
                entry,
                lambda base: FMECAS.save_settings(workspace, base, FmecaSettings.checked(**values)),
                "Saved the settings.",
            )
    forms.delete_button("Delete worksheet", entry.name, lambda: FMECAS.delete(workspace, entry.key))


def _scales(was: FmecaSettings, form: forms.Opened[Any]) -> dict[str, object]:
    values: dict[str, object] = {}
    *scales, period, mission = st.columns(5)
    for place, rank in zip(scales, RANKS, strict=True):
        name = f"{rank}_scale"
        values[name] = place.text_input(
            f"{rank.capitalize()} scale", getattr(was, name), help=SCALE_HELP, key=form.key(name)
        )
    values["period_hours"] = period.number_input(
        "Occurrence period, h",
        value=float(was.period_hours),
        format="%g",
        key=form.key("period"),
        help="Occurrence ranks the chance of a mode in this many operating hours. A year is 8,760.",
    )
    values["mission_hours"] = mission.number_input(
        "Mission, h",
        value=was.mission_hours,
        step=1.0,
        format="%g",
        key=form.key("mission"),
        help="The operating hours that criticality is worked out over, in rows that state none.",
    )
    left, right = st.columns(2)
    for place, name, classes, ranks in (
        (left, "severity_classes", SEVERITY_CLASSES, was.class_ranks("severity")),
        (right, "frequency_classes", FREQUENCY_CLASSES, was.class_ranks("occurrence")),
    ):
        text = place.text_input(
            f"First ranks of {', '.join(classes[1:]).lower()}",
            ", ".join(getattr(was, name)),
            placeholder=f"Automatic: {', '.join(span or 'none' for span in ranks[1:])}",
            key=form.key(name),
            help="Where the classes of the risk matrix start, with commas between. Empty follows the scale.",
        )
        values[name] = [label for label in re.split(r"\s*[,;]\s*", text.strip()) if label]
    return values


def _zones(was: FmecaSettings, form: forms.Opened[Any]) -> dict[str, object]:
    zones = {zone.signed: zone for zone in Zone}
    frame = pd.DataFrame(
        [[zone.signed for zone in row] for row in was.zones],
        index=list(SEVERITY_CLASSES),
        columns=list(FREQUENCY_CLASSES),
    )
    st.markdown("**Zones of the risk matrix.** Double-click a cell to change it.")
    edited = st.data_editor(
        frame.iloc[::-1],
        key=form.key("zones"),
        disabled=["_index"],
        column_config={
            name: st.column_config.SelectboxColumn(options=list(zones), required=True)
            for name in FREQUENCY_CLASSES
        },
        alt="Zones of the risk matrix",
    )
    return {"zones": [[zones.get(cell) for cell in row] for row in edited.iloc[::-1].itertuples(index=False)]}
