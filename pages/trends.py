from functools import partial

import streamlit as st

from reliability.analysis.mtbf import fleet_mtbf
from reliability.analysis.trends import Kind, attention, rate_findings
from reliability.analysis.trends.findings import findings_within, headline, most_pressing_first
from reliability.ui import notices, shell, tabs
from reliability.ui.text import plain
from reliability.ui.trends import choices, findings, life, over_time, own_table, returns

TABS = {
    "Over time": over_time.tab,
    "By age": life.age_tab,
    "Life": life.life_tab,
    "Shipments": returns.shipments_tab,
    "Forecast": returns.forecast_tab,
    "Compare": returns.comparison_tab,
    "Causes": returns.causes_tab,
}


def look_closer(subject: choices.Subject) -> None:
    finding = findings_within(subject.workspace, subject.scope)[subject.product]
    if subject.scope.filters:
        st.info(
            f"**This selection: {finding.kind}.** {plain(finding.sentence)}", icon=":material/filter_alt:"
        )
    if finding.kind is Kind.NO_DATES:
        st.caption("With no dates, groups can still be compared. Import dated logs for the rest.")
        returns.comparison_tab(subject)
        return
    tabs.show({name: partial(draw, subject) for name, draw in TABS.items()}, key="trends_tab")


with shell.page("trends") as context:
    workspace = context.workspace
    has_logs = not notices.lacks_logs(
        workspace, "see whether each product's failure rate is steady, or fit a table of your own below"
    )
    if has_logs:
        with workspace.read():
            found = most_pressing_first(rate_findings(workspace, context.as_of).values())
            signals = attention(workspace, context.as_of)
            caveats = fleet_mtbf(workspace, context.as_of).caveats
        notices.answer(headline(found))
        if signals:
            st.warning("  \n".join(plain(each.message) for each in signals), icon=":material/notifications:")
        findings.listed(found)
        if caveats:
            st.caption(plain(" ".join(caveats)))
        st.subheader("Look closer", anchor=False)
        look_closer(choices.subject(context, [finding.product for finding in found]))
        st.divider()

    with st.expander("Fit a table of ages or a Nevada chart", not has_logs, icon=":material/upload_file:"):
        own_table.section(context.confidence)
