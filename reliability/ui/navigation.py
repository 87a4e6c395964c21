"""The pages, and links between them that carry the selection along."""

from dataclasses import dataclass
from typing import NoReturn

import streamlit as st

from reliability.ui import selection


@dataclass(frozen=True)
class Page:
    """``address`` is the page's path in the browser, and its script's name in ``pages/``."""

    address: str
    title: str
    icon: str
    group: str | None = None

    @property
    def script(self) -> str:
        return f"pages/{self.address}.py" if self.address else "app.py"


PAGES = {
    page.address: page
    for page in (
        Page("", "Overview", ":material/home:", ""),
        Page("import", "Import", ":material/upload_file:", "Field data"),
        Page("review", "Review failures", ":material/fact_check:", "Field data"),
        Page("mtbf", "MTBF", ":material/timer:", "Field data"),
        Page("trends", "Trends", ":material/trending_up:", "Field data"),
        Page("configurations", "Configurations", ":material/account_tree:", "Customer"),
        Page("report", "Report", ":material/description:", "Customer"),
        Page("parts", "Parts library", ":material/inventory_2:", "Engineering"),
        Page("modes", "Failure modes", ":material/donut_small:", "Engineering"),
        Page("fmeca", "FMECA", ":material/grid_on:", "Engineering"),
        Page("fmeda", "FMEDA", ":material/shield:", "Engineering"),
        Page("workspace", "Backup and workspaces", ":material/database:"),
        Page("present", "Present", ":material/co_present:"),
    )
}


def link(address: str, label: str | None = None, **parameters: str) -> None:
    page = PAGES[address]
    query = selection.current() | parameters
    st.page_link(page.script, label=label or page.title, icon=page.icon, query_params=query)


def go_to(address: str, **parameters: str) -> NoReturn:
    st.switch_page(PAGES[address].script, query_params=selection.current() | parameters)


def menu() -> None:
    group = ""
    with st.container(gap=None):
        for page in PAGES.values():
            if page.group is None:
                continue
            if page.group != group:
                group = page.group
                st.space(16)
                st.caption(group, width="content")
                st.space(1)
            st.space(9)
            link(page.address)
