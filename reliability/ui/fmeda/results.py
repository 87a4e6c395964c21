"""An FMEDA's rates by class, its main contributors, and how they were calculated."""

import pandas as pd
import streamlit as st

from reliability.analysis.fmeda.assessment import Fmeda, share_at_least
from reliability.analysis.fmeda.worksheets import field_comparison
from reliability.charts.fmeda import class_rates, main_contributors
from reliability.domain import quantities as show
from reliability.domain.fmeda import FMEDA_RESULTS
from reliability.ui import notices, tables
from reliability.ui.shell import Context
from reliability.ui.text import plain

_FIT = "%,.2f"


def rates(context: Context, fmeda: Fmeda) -> None:
    if not fmeda.rates.total:
        st.info("Add components in the Worksheet tab: from the library, or typed in.", icon=":material/info:")
        return
    left, right = st.columns(2, gap="medium")
    with left:
        tables.chart(class_rates(fmeda), alt="Failure rate in each class")
    if fmeda.contributors():
        with right:
            tables.chart(main_contributors(fmeda), alt="The largest dangerous undetected rates")
    if fmeda.settings.product:
        with notices.refusals():
            comparison = field_comparison(context.workspace, context.as_of, fmeda, context.confidence)
            box = st.warning if comparison.optimistic else st.info
            box(plain(comparison.sentence), icon=":material/compare_arrows:")
    components, contributors, method = st.tabs(
        ["By component", "Dangerous undetected", "How this was calculated"]
    )
    with components:
        _components(fmeda)
    with contributors:
        _contributors(fmeda)
    with method:
        _calculation(fmeda)


def _components(fmeda: Fmeda) -> None:
    frame = pd.DataFrame(
        {
            "Component": name,
            **{column.label: getattr(rates, column.name) for column in FMEDA_RESULTS},
            "All, FIT": rates.total,
        }
        for name, rates in (("All components", fmeda.rates), *fmeda.by_component())
    )
    columns = {
        each.label: st.column_config.NumberColumn(format=_FIT, help=each.meaning) for each in FMEDA_RESULTS
    }
    total = st.column_config.NumberColumn(format=_FIT, help="Failures per thousand million hours")
    tables.table(frame, "Rates by component", columns=columns | {"All, FIT": total})


def _contributors(fmeda: Fmeda) -> None:
    whole = fmeda.rates.dangerous_undetected
    rows = [
        (row.number, row.component, row.mode, row.coverage, fit, 100 * fit / whole)
        for row, fit in fmeda.contributors()
    ]
    tables.table(
        pd.DataFrame(rows, columns=["Row", "Component", "Failure mode", "Coverage", "FIT", "Share"]),
        "Dangerous undetected",
        columns={
            "Coverage": tables.shares(),
            "FIT": st.column_config.NumberColumn(format=_FIT, help="λDU: only a proof test finds these"),
            "Share": st.column_config.ProgressColumn(format="%.1f%%", min_value=0, max_value=100),
        },
    )


def _calculation(fmeda: Fmeda) -> None:
    rates = fmeda.rates
    sd, su, dd, du = (rf"\text{{{show.figure(getattr(rates, each.name), 4)}}}" for each in FMEDA_RESULTS[:4])
    st.markdown(
        "Each row's rate is quantity × FIT × mode ratio. Its effect makes that safe (S) or dangerous (D), "
        "and its coverage splits it into detected (D) and undetected (U). Failures with no effect are left "
        "out of the **safe failure fraction**, so that they can't flatter it:"
    )
    st.latex(
        r"\text{SFF} = \frac{\lambda_{SD} + \lambda_{SU} + \lambda_{DD}}"
        r"{\lambda_{SD} + \lambda_{SU} + \lambda_{DD} + \lambda_{DU}}"
        rf" = \frac{{{sd} + {su} + {dd}}}{{{sd} + {su} + {dd} + {du}}}"
        f" = {_percent(rates.safe_failure_fraction)}"
    )
    st.markdown("**Diagnostic coverage** is the share of the dangerous rate that is detected:")
    st.latex(
        r"\text{DC} = \frac{\lambda_{DD}}{\lambda_{DD} + \lambda_{DU}}"
        rf" = \frac{{{dd}}}{{{dd} + {du}}} = {_percent(rates.diagnostic_coverage)}"
    )


def _percent(fraction: float | None) -> str:
    return r"\text{" + share_at_least(fraction).replace("%", r"\%") + "}"
