import streamlit as st

from reliability.ui import shell
from reliability.ui.parts import entries, files, predictions, rates, warranty

TABS = {
    "Part rates": rates.show_tab,
    "Predictions": predictions.show_tab,
    "From warranty data": warranty.show_tab,
    "Component entries": entries.show_tab,
    "Import and export": files.show_tab,
}

with shell.page("parts") as context:
    files.last_import()
    tabs = st.tabs(list(TABS), key="tab", on_change="rerun", bind="query-params")
    for tab, show_tab in zip(tabs, TABS.values(), strict=True):
        if tab.open:
            with tab:
                show_tab(context)
