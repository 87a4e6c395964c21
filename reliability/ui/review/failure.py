"""One failure's details and history."""

from typing import Any

import pandas as pd
import streamlit as st

from reliability.analysis import review
from reliability.analysis.workspaces import Workspace
from reliability.domain import quantities as show
from reliability.domain.categories import category_named
from reliability.domain.review import standing_words
from reliability.ui import tables
from reliability.ui.text import plain

_FACTS = {
    "serial": "Serial",
    "customer": "Customer",
    "batch": "Batch",
    "part": "Part",
    "mode": "Mode",
    "severity": "Severity",
    "flags": "Flags",
}


def details(workspace: Workspace, queue_row: "pd.Series[Any]") -> None:
    row = queue_row.dropna().to_dict()
    name = row.get("reference") or row.get("serial") or "Failure"
    facts = [f"**{label}** {plain(row[column])}" for column, label in _FACTS.items() if column in row]
    if "age_hours" in row:
        facts.append(f"**Age** {show.hours(row['age_hours'])}")
    with st.container(border=True):
        st.subheader(plain(f"{name}: {row['product']}, {row['failed']:%Y-%m-%d}"), anchor=False)
        if "description" in row:
            st.text(row["description"])
        st.markdown(" · ".join(facts))
        st.markdown(_standing(row))
        history = pd.DataFrame(
            (each.when, each.who, each.what, each.why, each.replaced)
            for each in review.failure_history(workspace, int(row["id"]))
        ).set_axis(["When", "Who", "What", "Why", "Replaced"], axis="columns")
        when = tables.moments()
        tables.table(history, f"History of {name}", key="review_history", columns={"When": when})


def _standing(row: dict[Any, Any]) -> str:
    if "decided_in" in row:
        meaning = category_named(row["category"]).meaning if "category" in row else ""
        source = f"Decided by {row['decided_by']}." if "decided_by" in row else "Taken from the log."
        why = f" Reason: {row['reason']}" if row.get("reason") else ""
        standing = standing_words(row.get("category"), row["relevant"])
        return f"**{standing}.** {meaning}  \n{plain(source + why)}"
    unreviewed = "**Unreviewed**, so it counts."
    if row["log_conflicts"]:
        unreviewed += " The log's category and its relevant column disagree."
    if "suggested" not in row:
        return f"{unreviewed} No rule suggests a category."
    category = category_named(row["suggested"])
    return (
        f"{unreviewed} Suggested: **{standing_words(category.name, category.relevant)}.** "
        f"{plain(row['suggested_because'])}  \n:gray[{category.name}: {category.meaning}]"
    )
