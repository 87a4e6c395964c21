"""The MTBF table, the rows behind one of its figures, and how that figure was calculated."""

from collections.abc import Sequence
from functools import partial

import pandas as pd
import streamlit as st

from reliability.analysis.fleet import Log, log_rows, row_count
from reliability.analysis.mtbf import FleetMtbf, GroupMtbf
from reliability.analysis.trends import Finding
from reliability.analysis.workspaces import Workspace
from reliability.domain import quantities as show
from reliability.domain.quantities import counted
from reliability.ui import tables
from reliability.ui.text import latex_figure, plain

_LOG_NOUNS: dict[Log, str] = {
    "failures": "failure row",
    "deliveries": "delivery row",
    "service": "service row",
}


def figures(result: FleetMtbf, changing: Sequence[Finding]) -> GroupMtbf:
    """The table of figures. Returns the group whose row is ticked, or else the total."""
    level = show.percent(result.confidence)
    groups = (result.total, *result.groups)
    warnings = {finding.product: f"⚠ {finding.kind}" for finding in changing}
    frame = pd.DataFrame(
        {
            result.by.capitalize() + " ": group.name,
            "Units": group.units,
            "Hours": group.hours,
            "Relevant": group.relevant,
            "Excluded": group.non_relevant,
            "MTBF, h": group.estimate.mtbf,
            f"At least ({level})": show.whole_at_least(group.estimate.lower),
            **({"Rate not constant": warnings.get(group.name, "")} if warnings else {}),
            f"{level} interval": show.hours_interval(*group.estimate.interval),
            "Per million h": group.estimate.planning_rate,
            "FIT": group.estimate.fit,
            "A year": group.estimate.annual_failure_rate,
            "Unreviewed": group.unreviewed,
        }
        for group in groups
    )
    ticked = tables.table(
        frame,
        f"MTBF by {result.by}",
        key="mtbf_figures",
        select=True,
        columns={
            "Units": tables.whole_numbers(),
            "Hours": tables.whole_numbers("Operating hours of all units together"),
            "Relevant": tables.whole_numbers("Failures that count, the unreviewed included"),
            "Excluded": tables.whole_numbers("Non-relevant failures (MIL-HDBK-781)"),
            "MTBF, h": tables.whole_numbers("Hours ÷ relevant failures. None where nothing has failed"),
            f"At least ({level})": tables.whole_numbers(
                "One-sided chi-square lower bound: the figure to quote"
            ),
            f"{level} interval": st.column_config.TextColumn(help="Two-sided chi-square interval"),
            "Per million h": st.column_config.NumberColumn(
                format="%,.2f", help="Planning failure rate. Where nothing has failed, its 50% upper bound"
            ),
            "FIT": tables.whole_numbers("The planning rate, in failures per thousand million hours"),
            "A year": st.column_config.NumberColumn(
                format="percent", help="Annualised failure rate: the planning rate × 8,760 hours"
            ),
        },
    )
    return result.total if ticked is None else groups[ticked]


def rows_behind(workspace: Workspace, result: FleetMtbf, group: GroupMtbf) -> None:
    scope = result.scope if group is result.total else result.scope.where(result.by, group.name)
    counts = {log: count for log in _LOG_NOUNS if (count := row_count(workspace, scope, log))}
    st.subheader(f"Behind the figure: {plain(group.name)}", anchor=False)
    st.caption("Tick a row in the table above to see its own failures, deliveries and calculation.")
    *log_tabs, method = st.tabs(
        [*(counted(count, _LOG_NOUNS[log]) for log, count in counts.items()), "How this was calculated"]
    )
    dates = tables.days()
    for tab, (log, count) in zip(log_tabs, counts.items(), strict=True):
        with tab:
            tables.paged_table(
                partial(log_rows, workspace, scope, log),
                count,
                f"{group.name} {log}",
                key=f"behind_{log}",
                columns={
                    "Hours": tables.whole_numbers(),
                    "Failed": dates,
                    "In service": dates,
                    "Counted until": dates,
                },
            )
    with method:
        _calculation(group)


def _calculation(group: GroupMtbf) -> None:
    estimate = group.estimate
    if estimate.lower is None:
        st.markdown(plain(group.sentence))
        return
    hours, degrees = latex_figure(group.hours), estimate.lower_degrees_of_freedom
    st.markdown(
        f"The units ran for **T = {show.hours(group.hours)}** in all, with **r = {group.relevant:,}** "
        f"relevant {'failure' if group.relevant == 1 else 'failures'}."
    )
    if estimate.mtbf:
        st.latex(
            rf"\text{{MTBF}} = \frac{{T}}{{r}} = \frac{{{hours}}}{{{group.relevant}}}"
            rf" = {latex_figure(estimate.mtbf)}\text{{ h}}"
        )
    st.markdown(
        "Chance plays a part in how many failures you see. The one-sided "
        f"{show.percent(estimate.confidence)} lower bound allows for that, assuming a constant failure rate:"
    )
    at_least = show.hours_at_least(estimate.lower)
    st.latex(
        rf"\text{{at least}} = \frac{{2T}}{{\chi^2({estimate.confidence:g};\ {degrees})}}"
        rf" = \frac{{2 \times {hours}}}{{{estimate.lower_chi_square:.4f}}} = \text{{{at_least}}}"
    )
    st.caption(f"In Excel: `=2*{group.hours:.0f}/CHISQ.INV({estimate.confidence:g},{degrees})`")
