"""Everything that has been decided, with a way to undo any of it."""

import pandas as pd
import streamlit as st

from reliability.analysis import review
from reliability.analysis.workspaces import Workspace
from reliability.ui import tables
from reliability.ui.review.acting import undo_button


def show_activity(workspace: Workspace) -> None:
    done = review.actions(workspace)
    if not done:
        st.markdown(
            "Nothing has been decided here yet. Each decision will be listed, with who made it and when."
        )
        return
    frame = pd.DataFrame({"When": each.acted_at, "Who": each.acted_by, "What": each.summary} for each in done)
    when = tables.moments()
    ticked = tables.table(frame, "Review activity", columns={"When": when}, select=True)
    if ticked is None:
        st.caption("Tick a line to undo it. For one failure's history, tick it in the queue.")
    else:
        undo_button(workspace, done[ticked], label="Undo this", place="activity")
