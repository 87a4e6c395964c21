"""What is doubtful about the logs. It stands beside every result that rests on them."""

from datetime import date

from reliability.analysis.product_names import namesakes
from reliability.analysis.silence import implausible_silence
from reliability.domain.problems import Attention, Problem
from reliability.domain.quantities import counted
from reliability.store.problems import LogState, log_dates, log_state, postdated_rows, row_problems
from reliability.store.workspace import Workspace

__all__ = ["LogState", "attention", "caveats", "data_problems", "log_state", "postdated_warning"]

QUIET_DAYS = 180
UNREFRESHED_DAYS = 45
ROWS_NAMED = 3

NO_FAILURE_LOG = (
    "There is no failure log, so these figures take it that nothing has failed. "
    "If anything has, they are too good."
)


def data_problems(workspace: Workspace, as_of: date) -> tuple[Problem, ...]:
    with workspace.read():
        state = log_state(workspace)
        names = (Problem(None, None, "product", _too_alike(group)) for group in namesakes(workspace))
        problems = (*names, *row_problems(workspace, as_of))
    if state.lacks_failure_log:
        return (Problem(None, None, None, NO_FAILURE_LOG), *problems)
    return problems


def caveats(state: LogState, *, unreviewed: int, unmatched: int, unmatched_are: str) -> tuple[str, ...]:
    """What a reader must know before trusting a figure. ``unmatched_are`` says how it treats those."""
    counts = (
        (unreviewed, "unreviewed failure", "counted as relevant"),
        (unmatched, "unmatched failure", f"of no known product, {unmatched_are}"),
        (state.set_aside, "row", "set aside at import and not counted"),
        (state.postdated, "failure", "dated in the future when imported, and not counted before that date"),
    )
    return (
        *([NO_FAILURE_LOG] if state.lacks_failure_log else []),
        *(f"{counted(count, noun)} {remark}." for count, noun, remark in counts if count),
    )


def attention(workspace: Workspace, as_of: date) -> list[Attention]:
    """Gaps and slips in the logs, most of which make the figures look better than they are."""
    with workspace.read():
        state = log_state(workspace)
        lost = (
            state.lacks_failure_log and NO_FAILURE_LOG,
            state.set_aside
            and f"{counted(state.set_aside, 'row')} could not be imported. A lost failure flatters MTBF.",
            postdated_warning(workspace),
        )
        return [
            *(Attention(message, "import", urgent=True) for message in lost if message),
            *_outrun_logs(workspace, as_of),
            *(Attention(_too_alike(group), "import") for group in namesakes(workspace)),
        ]


def postdated_warning(workspace: Workspace) -> str | None:
    """Names the failures that are dated after the day of their import, if there are any."""
    rows = postdated_rows(workspace)
    if not rows:
        return None
    places = [f"{day} ({file}{f', row {row}' if row else ''})" for file, row, day in rows[:ROWS_NAMED]]
    return (
        f"{counted(log_state(workspace).postdated, 'failure is', 'failures are')} dated in the future: "
        f"{', '.join(places)}{' and more' if rows[ROWS_NAMED:] else ''}. A failure doesn't count before its "
        "date, which flatters MTBF. Correct it in your file, or under “Correct a row” on the Import page."
    )


def _outrun_logs(workspace: Workspace, as_of: date) -> list[Attention]:
    """The clearest sign, if any, that hours are counted beyond the end of the logs."""
    if silence := implausible_silence(workspace, as_of):
        return [Attention(silence.sentence, "import", urgent=True, as_of=silence.covered_to)]
    last_entry, last_import = log_dates(workspace)
    consequence = f"but hours are counted up to {as_of}. Import newer logs, or set the as-of date back."
    if last_import and (as_of - last_import).days > UNREFRESHED_DAYS:
        return [Attention(f"Failures were last imported on {last_import}, {consequence}", "import", True)]
    if last_entry and (as_of - last_entry).days > QUIET_DAYS:
        return [Attention(f"The logs' last entry is dated {last_entry}, {consequence}", "import", True)]
    return []


def _too_alike(names: tuple[str, ...]) -> str:
    *others, last = (f"“{name}”" for name in names)
    return (
        f"Nearly the same name: {', '.join(others)} and {last} differ only in spacing or punctuation, and "
        "are taken for different products. If they are one, merge them on the Import page."
    )
