"""What is doubtful about the logs. It stands beside every result that rests on them."""

from datetime import date

from reliability.domain.problems import Attention, Problem
from reliability.domain.quantities import counted
from reliability.store.problems import LogState, log_dates, log_state, row_problems
from reliability.store.workspace import Workspace

__all__ = ["LogState", "attention", "caveats", "data_problems", "log_state"]

QUIET_DAYS = 180
UNREFRESHED_DAYS = 45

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


def attention(workspace: Workspace, as_of: date) -> list[Attention]:
    """Gaps in the logs that make the figures look better than they are."""
    with workspace.read():
        state = log_state(workspace)
        last_entry, last_import = log_dates(workspace)
    found = []
    if state.lacks_failure_log:
        found.append(NO_FAILURE_LOG)
    if state.set_aside:
        found.append(
            f"{counted(state.set_aside, 'row')} could not be imported. A lost failure flatters MTBF."
        )
    consequence = f"but hours are counted up to {as_of}. Import newer logs, or set the as-of date back."
    if last_import and (as_of - last_import).days > UNREFRESHED_DAYS:
        found.append(f"Failures were last imported on {last_import}, {consequence}")
    elif last_entry and (as_of - last_entry).days > QUIET_DAYS:
        found.append(f"The logs' last entry is dated {last_entry}, {consequence}")
    return [Attention(message, "import", urgent=True) for message in found]
