import streamlit as st

from reliability.analysis.assumptions import changing_rates, rate_caveats
from reliability.analysis.data_quality import data_problems
from reliability.analysis.fleet import product_names
from reliability.analysis.mtbf import fleet_mtbf
from reliability.charts.mtbf import mtbf_intervals
from reliability.ui import notices, shell, tables
from reliability.ui.mtbf import choices, results

MOST_DRAWN = 40

with shell.page("mtbf") as context:
    workspace = context.workspace
    notices.need_logs(workspace, "see each product's MTBF")

    top = st.container()
    view = choices.view(workspace)
    result = fleet_mtbf(
        workspace,
        context.as_of,
        context.confidence,
        by=view.by,
        where=view.where,
        failure_terminated=view.failure_terminated,
    )
    products = view.where.get("product") or product_names(workspace)
    with top:
        notices.answer(f"{result.total.name}: {result.total.sentence}")
        notices.silence(workspace, context.as_of)
        notices.caveats(
            [*rate_caveats(workspace, context.as_of, products, "The bounds assume"), *result.caveats]
        )

    if result.total.hours:
        tables.chart(mtbf_intervals(result.groups[:MOST_DRAWN]), alt="MTBF with its bounds, a row a group")
        if len(result.groups) > MOST_DRAWN:
            st.caption(f"The chart has the {MOST_DRAWN} best of {len(result.groups):,}. The table has all.")
    changing = changing_rates(workspace, context.as_of, products) if result.by == "product" else []
    chosen = results.figures(result, changing)
    results.rows_behind(workspace, result, chosen)
    choices.product_settings(workspace)
    notices.problems(data_problems(workspace, context.as_of))
