"""Which product, and which of its units, the tabs are about."""

from collections.abc import Sequence
from dataclasses import dataclass

import streamlit as st

from reliability.analysis import fleet
from reliability.analysis.trends.calendar import MONTHS, Step
from reliability.analysis.workspaces import Workspace
from reliability.domain.scope import Scope
from reliability.ui import filters
from reliability.ui.shell import Context


@dataclass(frozen=True)
class Subject:
    """``scope`` has the user's filters, and ``own`` the product as well."""

    workspace: Workspace
    scope: Scope
    product: str
    confidence: float

    @property
    def own(self) -> Scope:
        return self.scope.where("product", self.product)

    @property
    def columns(self) -> list[str]:
        return _columns(self.workspace)


def subject(context: Context, products: Sequence[str]) -> Subject:
    workspace, scope = context.workspace, context.scope
    with st.container(horizontal=True, vertical_alignment="bottom"):
        product = st.selectbox("Product", products, width=320, key="trends_product")
        where = filters.by_column(
            workspace, _columns(workspace), key="trends", placeholder="All its units", width=240
        )
    for column, values in where.items():
        scope = scope.where(column, *values)
    return Subject(workspace, scope, product, context.confidence)


def step(key: str) -> Step:
    return st.radio(
        "Period",
        list(MONTHS),
        format_func="By {}".format,
        horizontal=True,
        label_visibility="collapsed",
        key=key,
        persist_state="page",
    )


def _columns(workspace: Workspace) -> list[str]:
    return [column for column in fleet.split_columns(workspace) if column != "product"]
