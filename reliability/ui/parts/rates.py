"""Searching the library's merged rates, and what is behind one of them."""

from collections.abc import Mapping, Sequence
from functools import partial

import pandas as pd
import streamlit as st

from reliability.analysis.parts import rates
from reliability.charts.parts import MOST_BARS, rate_spreads
from reliability.domain import quantities as show
from reliability.domain.parts import ENVIRONMENTS, QUALITIES, MergedRate, code_with_name
from reliability.ui import grids, navigation, notices, tables
from reliability.ui.parts import files, life
from reliability.ui.shell import Context
from reliability.ui.text import latex_figure, plain


def show_tab(context: Context) -> None:
    workspace, as_of = context.workspace, context.as_of
    extent = rates.library_extent(workspace, as_of)
    if not extent.records:
        files.empty_library(workspace)
        return
    top = st.container()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        search = st.text_input(
            f"Search {show.counted(extent.records, 'record')}",
            placeholder="Any words, or a part number",
            icon=":material/search:",
            key="parts_search",
            persist_state="page",
        )
        quality = _code("Quality", extent.qualities, QUALITIES)
        environment = _code("Environment", extent.environments, ENVIRONMENTS)
    found = rates.find_rates(workspace, as_of, search, quality=quality, environment=environment)
    if not found:
        st.info(
            "No part matches. Try fewer words, or any quality and environment.", icon=":material/search_off:"
        )
        return

    leading = found.best_known(MOST_BARS)
    drawn = [each for each in leading if (each.unit, each.summary) == (leading[0].unit, leading[0].summary)]
    tables.chart(rate_spreads(drawn, context.confidence), alt="Merged rates with their spread, a row a part")
    if len(found) > MOST_BARS:
        st.caption(
            "The chart has your fleet's own parts first, then those with most failures. The table has all."
        )
    ticked = tables.paged_table(
        lambda limit, offset: _frame(found.page(limit, offset), context.confidence),
        len(found),
        "Part rates",
        key="parts_rates",
        columns=_columns(context.confidence),
        select=True,
    )
    chosen = leading[0] if ticked is None else found.page(1, ticked)[0]
    with top:
        notices.answer(rates.rate_sentence(chosen, context.confidence))
    _behind(context, chosen)


def _code(label: str, present: Sequence[str], codes: Mapping[str, str]) -> str | None:
    return st.selectbox(
        label,
        present,
        index=None,
        format_func=partial(code_with_name, codes=codes),
        placeholder="Any",
        width=240,
        key=f"parts_{label}",
        persist_state="page",
    )


def _frame(merged: Sequence[MergedRate], coverage: float, *, by_code: bool = False) -> pd.DataFrame:
    rows: list[grids.Row] = []
    for each in merged:
        low, high = rates.rate_spread(each, coverage) or (None, None)
        codes: grids.Row = {
            "Quality": code_with_name(each.quality, QUALITIES) if each.quality else "All",
            "Environment": code_with_name(each.environment, ENVIRONMENTS) if each.environment else "All",
        }
        rows.append(
            (codes if by_code else {"Part": each.title})
            | {
                "Rate": each.rate,
                "Per million": each.unit + (", at most" if each.upper_bound else ""),
                "Spread from": low,
                "Spread to": high,
                "Records": each.records,
                "Failures": each.failures,
                "Hours or miles": each.exposure,
            }
        )
    return pd.DataFrame(rows)


def _columns(coverage: float) -> tables.ColumnConfig:
    spread = tables.rates(f"{show.percent(coverage)} of real rates lie in this range (lognormal, σ = 1.5)")
    return {
        "Rate": tables.rates("Merged as NPRD-95 does. Where nothing failed, one failure over all the hours"),
        "Spread from": spread,
        "Spread to": spread,
        "Failures": tables.whole_numbers(),
        "Hours or miles": tables.whole_numbers("A record with only a rate stands for a million hours"),
    }


def _behind(context: Context, merged: MergedRate) -> None:
    st.subheader(f"Behind the rate: {plain(merged.title)}", anchor=False)
    st.caption("Tick a row in the table above to see its own records and calculation.")
    records = rates.records_behind(context.workspace, context.as_of, merged)
    listed, by_code, wear_out, method = st.tabs(
        ["Records", "By quality and environment", "Wear-out life", "How this was calculated"],
        key="parts_behind",
        on_change="rerun",
    )
    if listed.open:
        with listed:
            _records(records, merged)
    if by_code.open:
        with by_code:
            parts = rates.breakdown(context.workspace, context.as_of, merged)
            frame = _frame(parts, context.confidence, by_code=True)
            tables.table(
                frame, f"{merged.title} rates", key="parts_codes", columns=_columns(context.confidence)
            )
    if wear_out.open:
        with wear_out:
            life.show_tab(records, merged.unit)
    with method:
        _calculation(merged, context.confidence)


def _records(records: pd.DataFrame, merged: MergedRate) -> None:
    shown = records.rename(columns={"exposure": merged.unit}).dropna(axis="columns", how="all")
    tables.table(
        shown.rename(columns=lambda name: name.replace("_", " ").capitalize()),
        f"{merged.title} records",
        key="parts_records",
        columns={
            merged.unit.capitalize(): tables.whole_numbers(),
            "Population": tables.whole_numbers("Parts in service"),
            "Rate": tables.rates(f"Failures per million {merged.unit}"),
        },
    )
    if records["file"].isna().any():
        navigation.link("modes", "See the logged failures and their modes", part=merged.title)


def _calculation(merged: MergedRate, coverage: float) -> None:
    unit, whole = merged.unit, f"{show.figure(merged.exposure)} {merged.unit}"
    if merged.upper_bound:
        st.markdown(
            f"Nothing failed in {whole}. The rate is given as less than one failure would make it: "
            f"1 ÷ {whole} = **{rates.rate_text(merged, 4)}** per million {unit}."
        )
        return
    st.markdown(
        "Each source's failures and hours are added up first, for one description, quality and environment. "
        f"That gives **{show.counted(merged.points, 'rate')}** above zero, from {show.figure(merged.lowest)} "
        f"to {show.figure(merged.highest)}. Their geometric mean, which no one high rate can dominate, is "
        f"scaled down to allow for the {unit} of sources that saw no failure:"
    )
    mean, failing, exposure, rate = (
        latex_figure(value, 4)
        for value in (merged.geometric_mean, merged.failing_exposure, merged.exposure, merged.rate)
    )
    st.latex(
        rf"\text{{rate}} = \text{{geometric mean}} \times \frac{{\text{{{unit} with failures}}}}"
        rf"{{\text{{all {unit}}}}} = {mean} \times \frac{{{failing}}}{{{exposure}}} = {rate}"
    )
    low, high = (show.figure(end / merged.rate) for end in rates.rate_spread(merged, coverage) or (0, 0))
    st.markdown(
        f"The spread is the rate × {low} to × {high}. NPRD-95 found that one type of part's rates scatter "
        f"between applications as a lognormal with σ = {rates.LOG_SIGMA}. It is not a confidence interval, "
        "and more records don't narrow it."
    )
