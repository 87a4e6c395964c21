"""What the user has selected. It is kept in the address, so it survives a refresh and a change of page."""

from collections.abc import Callable, Sequence
from datetime import date

import streamlit as st

from reliability.domain.quantities import DEFAULT_CONFIDENCE

NAMES = ("workspace", "study", "as_of", "confidence")


def current() -> dict[str, str]:
    """The address where it says something, and otherwise this session's last choice."""
    chosen: dict[str, str] = st.session_state.setdefault("selection", {})
    chosen.update({name: st.query_params[name] for name in NAMES if name in st.query_params})
    return chosen


def select(**choices: str | None) -> None:
    """Set selections; ``None`` goes back to the default."""
    chosen = current()
    for name, value in choices.items():
        if value is None:
            chosen.pop(name, None)
            st.query_params.pop(name, None)
        else:
            chosen[name] = value
    for name, value in chosen.items():
        if st.query_params.get(name) != value:
            st.query_params[name] = value


def switch_workspace(name: str) -> None:
    """Select a workspace and forget every draft, filter and study chosen in the last one."""
    kept = current()
    st.session_state.clear()
    st.session_state["selection"] = kept
    select(workspace=name, study=None)


def pick(
    label: str, name: str, options: Sequence[str], on_change: Callable[[str], None] | None = None
) -> str:
    """A select box for one selection. It falls back to the first option."""
    key = f"pick_{name}"
    chosen = current().get(name)
    st.session_state[key] = chosen = chosen if chosen is not None and chosen in options else options[0]
    select(**{name: chosen})
    change = on_change or (lambda value: select(**{name: value}))
    st.selectbox(label, options, key=key, on_change=lambda: change(st.session_state[key]))
    return chosen


def as_of() -> date:
    try:
        return max(date.fromisoformat(current()["as_of"]), date(1900, 1, 1))
    except (KeyError, ValueError):
        return date.today()


def confidence() -> float:
    try:
        value = float(current()["confidence"])
    except (KeyError, ValueError):
        return DEFAULT_CONFIDENCE
    return value if 0 < value < 1 else DEFAULT_CONFIDENCE


def as_of_input() -> None:
    def changed() -> None:
        day = st.session_state["pick_as_of"]
        select(as_of=None if day in (None, date.today()) else day.isoformat())

    st.session_state["pick_as_of"] = as_of()
    st.date_input(
        "As of",
        key="pick_as_of",
        min_value=date(1900, 1, 1),
        max_value=date.max,
        format="YYYY-MM-DD",
        on_change=changed,
        help="Hours and failures are counted up to this day. Use the last day that your logs cover.",
    )


def confidence_input() -> None:
    st.session_state["pick_confidence"] = 100 * confidence()
    st.number_input(
        "Confidence",
        min_value=min(50.0, 100 * confidence()),
        max_value=max(99.9, 100 * confidence()),
        step=5.0,
        format="%g",
        key="pick_confidence",
        on_change=lambda: select(confidence=f"{st.session_state['pick_confidence'] / 100:g}"),
    )
