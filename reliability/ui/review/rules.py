"""Editing the rules that suggest a category."""

from collections.abc import Hashable
from typing import Any

import pandas as pd
import streamlit as st

from reliability.analysis import review
from reliability.analysis.workspaces import Workspace
from reliability.domain.categories import CATEGORIES
from reliability.domain.errors import InputError
from reliability.domain.suggestions import KeywordRule, SuggestionRules, phrases, standard_rules
from reliability.ui import navigation, tables
from reliability.ui.review.acting import act

_HOW_THEY_WORK = """
Rules only suggest. The first of these that fits an unreviewed failure gives its suggestion:

1. **A repeat.** It is intermittent, and its unit has had the same intermittent fault before.
2. **A keyword** in its description, mode or cause code. If several fit, a category that counts wins.
3. **Commissioning.** It failed between delivery and the end of the days set below.
4. **A stated life.** Its product has one, and it ran for less (premature wear-out) or more (acceptable).
   This also settles a wear-out keyword.
"""


def show_rules(workspace: Workspace) -> None:
    saved = review.suggestion_rules(workspace)
    frame = _frame(saved.body)
    table_key, days_key = f"review_keywords_{saved.version}", f"review_days_{saved.version}"

    def save(*, standard: bool) -> None:
        def change() -> str:
            edited = frame.to_dict("records")
            for row, edit in st.session_state[table_key]["edited_rows"].items():
                edited[row] |= edit
            rules = standard_rules() if standard else _rules(edited, st.session_state[days_key])
            review.save_suggestion_rules(workspace, rules, replacing=saved)
            return "Saved the rules"

        act(change)

    st.markdown(_HOW_THEY_WORK)
    navigation.link("mtbf", "Set a product's life under MTBF")
    with st.form("review_rules", border=False):
        st.number_input(
            "Days after entering service that count as commissioning",
            0,
            365,
            key=days_key,
            value=saved.body.commissioning_days,
            width=380,
        )
        st.caption(
            "Double-click a cell to edit it, with commas between keywords. They match whole words, and "
            "`vandal*` matches any ending. A keyword that the text denies, as in “no sign of lightning”, is "
            "passed over."
        )
        st.data_editor(
            frame,
            key=table_key,
            hide_index=True,
            height="content",
            disabled=["Category"],
            column_config={
                "Keywords": st.column_config.TextColumn(width=480),
                "Unless": st.column_config.TextColumn(
                    width=240, help="Words that stop this suggestion, such as “replaced” beside “tested OK”"
                ),
            },
        )
        st.form_submit_button("Save the rules", type="primary", on_click=lambda: save(standard=False))
    with st.container(horizontal=True, vertical_alignment="center"):
        tables.download(lambda: {"Keywords": frame}, "Keywords", key="review_keywords")
        if saved.body != standard_rules():
            with st.popover("Start again", type="tertiary"):
                st.markdown("This discards your own keywords. Decisions already made stay as they are.")
                st.button("Go back to the standard rules", on_click=lambda: save(standard=True))


def _frame(rules: SuggestionRules) -> pd.DataFrame:
    frame = pd.DataFrame("", index=[each.name for each in CATEGORIES], columns=["Keywords", "Unless"])
    for rule in rules.keywords:
        frame.loc[rule.category] = [", ".join(rule.keywords), ", ".join(rule.unless)]
    return frame.reset_index(names="Category")


def _rules(rows: list[dict[Hashable, Any]], commissioning_days: int) -> SuggestionRules:
    keywords = []
    for row in rows:
        found, unless = phrases(row["Keywords"] or ""), phrases(row["Unless"] or "")
        try:
            keywords.append(KeywordRule.checked(category=row["Category"], keywords=found, unless=unless))
        except InputError as error:
            raise InputError(f"{row['Category']}: {error}") from None
    return SuggestionRules.checked(commissioning_days=commissioning_days, keywords=tuple(keywords))
