"""A part's distribution as a table, its sources, and how it was calculated."""

from collections.abc import Sequence
from datetime import date

import pandas as pd
import streamlit as st

from reliability.analysis.modes.distribution import Distribution, Mode, Standing
from reliability.analysis.modes.parts import PartModes, all_distributions, logged_rows, mode_record_rows
from reliability.analysis.workspaces import Workspace
from reliability.domain import quantities as show
from reliability.domain.modes import MODE_RECORDS, MOST_MODES
from reliability.ui import navigation, notices, tables
from reliability.ui.shell import Context
from reliability.ui.text import plain

MOST_LINKS = 6


def figures(result: PartModes) -> None:
    rows = [_shares(mode) | {"Per million h": result.rate_of(mode)} for mode in result.distribution.modes]
    tables.table(
        pd.DataFrame(rows).drop(columns=["Per million h"] if result.rate is None else []),
        f"{result.distribution.part} modes",
        key="modes_figures",
        columns={
            "Failures": tables.whole_numbers("Percentages are first turned into quantities"),
            "Raw": tables.shares("Of all failures: FMD-2013's failure distribution"),
            "Normalised": tables.shares(f"Of the main modes, which are at most {MOST_MODES}"),
            "Mode ratio": tables.shares("Of every inherent mode, however rare. FMECA and FMEDA use this"),
            "Per million h": tables.rates("The part's rate × the mode ratio"),
        },
    )
    if result.rate is None:
        st.caption("The library has no rate for this part. Type one under Rate to see the rate per mode.")
    else:
        st.caption(
            plain(f"The part's rate is {show.figure(result.rate)} per million hours, {result.rate_origin}.")
        )


def onward_links(result: PartModes) -> None:
    with st.container(horizontal=True):
        for product in result.products[:MOST_LINKS]:
            label = plain(f"Take these modes to the FMECA of {product}")
            navigation.link("fmeca", label, product=product, part=result.distribution.part)
        if not result.products:
            navigation.link("fmeca", "Take these modes to an FMECA", part=result.distribution.part)


def sources(result: PartModes) -> None:
    frame = pd.DataFrame(
        {
            "Mode": mode.name,
            "Wording": each.record.wording,
            "Part": each.record.part,
            "Source": each.record.source,
            "Failures": each.quantity,
            "Given as, %": each.record.percent,
            "Detail": each.record.detail,
            "File": each.record.file,
            "Row": each.record.row,
        }
        for mode in result.distribution.modes
        for each in mode.records
    )
    shown = frame.dropna(axis="columns", how="all").drop(columns=["Part"] * (frame["Part"].nunique() == 1))
    tables.table(shown, f"{result.distribution.part} sources", key="modes_records")
    notices.problems(result.distribution.problems)


def log_rows(context: Context, result: PartModes) -> None:
    if not result.products:
        st.info("None of these failures is from your own logs.")
        return
    tables.table(
        logged_rows(context.workspace, context.as_of, result),
        f"{result.distribution.part} failures",
        key="modes_logged",
        columns={"Failed": tables.days()},
    )
    navigation.link("review", "Only relevant failures count: review them")


def calculation(result: PartModes) -> None:
    part = result.distribution
    total, main = part.total(), part.total(Standing.MAIN)
    inherent = part.total(Standing.MAIN, Standing.RARE)
    steps = [
        f"The failures of {show.counted(len(part.sources), 'source')} are added mode by mode: **{total:,}** "
        "in all. Percentages first become the smallest whole numbers that match them to within a point.",
        f"Unknown, Induced, Workmanship and Other say nothing of the part itself. Without them and any modes "
        f"that you dropped, **{inherent:,}** are left.",
        f"Modes with under {part.cut_off.percent}% of all failures go to Other, which leaves **{main:,}** in "
        f"{show.counted(len(part.cut_off.kept), 'main mode')}."
        if main < inherent
        else f"No mode is cut as rare: that is done only to get down to {MOST_MODES} modes.",
    ]
    for first in part.inherent[:1]:
        rate = result.rate_of(first)
        steps.append(
            f"“{plain(first.name)}” is {first.quantity:,} ÷ {total:,} = {show.percent(first.share)} raw, "
            f"{first.quantity:,} ÷ {main:,} = {show.percent(first.normalised_share)} normalised, and has a "
            f"mode ratio of {first.quantity:,} ÷ {inherent:,} = {show.percent(first.inherent_share)}."
            + (f" Its rate is that × {show.figure(result.rate)} = {show.figure(rate)}." if rate else "")
        )
    st.markdown("\n".join(f"{number}. {step}" for number, step in enumerate(steps, start=1)))


def exports(workspace: Workspace, as_of: date) -> None:
    with st.container(horizontal=True):
        tables.download(
            lambda: {MODE_RECORDS.title: _records_table(workspace, as_of)},
            MODE_RECORDS.title,
            key="export_mode_records",
            label="All mode records, to edit and import again",
        )
        tables.download(
            lambda: {"Distributions": _distributions_table(all_distributions(workspace, as_of))},
            "Failure mode distributions",
            key="export_distributions",
            label="Every part's distribution",
        )


def _shares(mode: Mode) -> dict[str, object]:
    return {
        "Mode": mode.name,
        "Counted as": mode.standing.value,
        "Failures": mode.quantity,
        "Raw": mode.share,
        "Normalised": mode.normalised_share,
        "Mode ratio": mode.inherent_share,
    }


def _distributions_table(parts: Sequence[Distribution]) -> pd.DataFrame:
    return pd.DataFrame({"Part": part.part} | _shares(mode) for part in parts for mode in part.modes)


def _records_table(workspace: Workspace, as_of: date) -> pd.DataFrame:
    return pd.DataFrame(mode_record_rows(workspace, as_of), columns=list(MODE_RECORDS.field_names))
