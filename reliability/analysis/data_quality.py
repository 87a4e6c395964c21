"""What is doubtful about the logs. It stands beside every result that rests on them."""

from datetime import date

from reliability.domain.problems import Problem
from reliability.domain.quantities import counted
from reliability.store.problems import LogState, log_state, row_problems
from reliability.store.workspace import Workspace

__all__ = ["LogState", "caveats", "data_problems", "log_state"]

NO_FAILURE_LOG = (
    "There is no failure log, so these figures take it that nothing has failed. "
    "If anything has, they are too good."
)


def data_problems(workspace: Workspace, as_of: date) -> tuple[Problem, ...]:
    with workspace.read():
        state = log_state(workspace)
        problems = row_problems(workspace, as_of)
    if state.lacks_failure_log:
        return (Problem(None, None, None, NO_FAILURE_LOG), *problems)
    return problems


def caveats(state: LogState, *, unreviewed: int, unmatched: int, unmatched_are: str) -> tuple[str, ...]:
    """What a reader must know before trusting a figure. ``unmatched_are`` says how it treats those."""
    counts = (
        (unreviewed, "unreviewed failure", "counted as relevant"),
        (unmatched, "unmatched failure", f"of no known product, {unmatched_are}"),
        (state.set_aside, "row", "set aside at import and not counted"),
    )
    return (
        *([NO_FAILURE_LOG] if state.lacks_failure_log else []),
        *(f"{counted(count, noun)} {remark}." for count, noun, remark in counts if count),
    )
