"""The categories, explained where they are chosen."""

import streamlit as st

from reliability.domain.categories import CATEGORIES, category_named


def option_label(name: str) -> str:
    """The effect comes first, so that a narrow box can't cut it off."""
    return f"{'Counts' if category_named(name).relevant else 'Excludes'}: {name}"


def explained() -> None:
    with st.popover("What the categories mean", icon=":material/help:", type="tertiary"):
        for column, relevant, title in zip(
            st.columns(2),
            (True, False),
            (
                ":material/check: **Counts against MTBF** (relevant)",
                ":material/block: **Excluded** (non-relevant)",
            ),
            strict=True,
        ):
            column.markdown(title)
            column.markdown(
                "\n".join(
                    f"- **{each.name}.** {each.meaning}" for each in CATEGORIES if each.relevant == relevant
                )
            )
        st.caption("After MIL-HDBK-781A, as expanded by McCollin and Disney.")
