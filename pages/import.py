import streamlit as st

from reliability.analysis.data_quality import postdated_warning
from reliability.analysis.logs.imports import import_history
from reliability.ui import access, notices, shell, tabs
from reliability.ui.imports import by_hand, guide, history, incoming, products, set_aside

with shell.page("import", as_of=False, confidence=False) as context:
    workspace = context.workspace
    has_history = bool(import_history(workspace))
    if workspace.read_only:
        access.tell_viewer("import or correct logs")
        set_aside.show(workspace)
        history.show(workspace)
        st.stop()

    guide.warn_if_example(workspace)
    st.markdown(
        "Drop newer exports here, whole or just the new rows. What is already stored is not counted twice, "
        "and review decisions are kept."
        if has_history
        else "Drop your delivery log and your failure log here, just as you keep them: two files, one "
        "workbook, or one sheet with both. A summary of hours and failures will do too."
    )
    if incoming.files(workspace):
        st.stop()
    incoming.what_next(workspace, context.as_of)
    if warning := postdated_warning(workspace):
        notices.caveats([warning])
    products.merges(workspace)
    set_aside.show(workspace)

    sections = {
        "History": lambda: history.show(workspace),
        "Add a row": lambda: by_hand.add(workspace),
        "Correct a row": lambda: by_hand.correct(workspace),
        "Rename a product": lambda: products.rename(workspace),
        "Templates": guide.templates,
    }
    names = list(sections) if has_history else ["Templates", "Add a row"]
    forms = ("Add a row", "Correct a row")
    tabs.show({name: sections[name] for name in names}, key=f"section_{has_history}", keep=forms)
