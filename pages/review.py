import streamlit as st

from reliability.analysis import review
from reliability.analysis.mtbf import fleet_mtbf
from reliability.domain.quantities import counted
from reliability.domain.review import QueueFilter
from reliability.ui import access, notices, shell, tabs
from reliability.ui.review import acting, activity, cause_codes, effect, filters, flags, queue, rules
from reliability.ui.text import plain

with shell.page("review") as context:
    access.tell_viewer("classify failures")
    workspace, as_of = context.workspace, context.as_of
    with workspace.read():
        logged = review.matching(workspace, QueueFilter(as_of, beyond_figures=True))
        in_figures = review.matching(workspace, QueueFilter(as_of))
        fleet = fleet_mtbf(workspace, as_of, context.confidence)
        last_action = review.last_action(workspace, workspace.user)
    if not logged.failures:
        notices.empty(
            "The failures in a service summary are already counted, so there is nothing to review. "
            "Import a failure log to classify returns one by one."
            if fleet.logs.has_service
            else "This workspace has no failures yet. Import a failure log to decide which of them count.",
            *notices.WAYS_TO_LOGS,
        )

    headline, corner = st.columns([4, 3], vertical_alignment="center")
    with headline:
        notices.answer(review.progress_sentence(in_figures))
    if last_action:
        with corner.container(horizontal_alignment="right"):
            acting.undo_button(workspace, last_action, label=f"Undo: {last_action.summary}", place="top")
    remarks = [review.effect_sentence(fleet.total)]
    if in_figures.unreviewed:
        remarks.append("A failure counts until it is reviewed.")
    if outside := logged.failures - in_figures.failures:
        remarks.append(f"Left out: {counted(outside, 'failure')} after the as-of date or out of warranty.")
    st.markdown(plain(" ".join(remarks)))
    acting.show_refusal()
    filters.follow_link(workspace, as_of)

    sections = {
        filters.QUEUE_TAB: lambda: queue.show_queue(
            workspace, filters.queue_filter(workspace, as_of, any_unreviewed=bool(in_figures.unreviewed))
        ),
        "Effect on MTBF": lambda: effect.show_effect(workspace, fleet),
        "Patterns and bunches": lambda: flags.show_flags(workspace, as_of),
        "Cause codes": lambda: cause_codes.show_cause_codes(workspace),
        "Rules": lambda: rules.show_rules(workspace),
        "Activity": lambda: activity.show_activity(workspace),
    }
    tabs.show(sections, key=filters.TAB_KEY, keep=("Cause codes", "Rules"))
