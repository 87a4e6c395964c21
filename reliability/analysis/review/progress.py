"""How far the review has got, and what its exclusions do to MTBF."""

from datetime import date

from reliability.analysis.mtbf import GroupMtbf
from reliability.analysis.review.bunching import bunches
from reliability.analysis.review.recurrence import patterns
from reliability.domain import quantities as show
from reliability.domain.problems import Attention
from reliability.domain.quantities import counted
from reliability.domain.review import QueueFilter
from reliability.store.review.cause_codes import cause_codes
from reliability.store.review.groups import unreviewed_ids
from reliability.store.review.queue import Matching, matching
from reliability.store.workspace import Workspace


def progress_sentence(everything: Matching) -> str:
    if not everything.failures:
        return "There are no failures to review by this date."
    if not everything.unreviewed:
        return f"Nothing is waiting: {counted(everything.failures, 'failure')} reviewed."
    waiting = f"{everything.unreviewed:,} of {counted(everything.failures, 'failure')} to review"
    return (
        f"{waiting}, {everything.suggested:,} with a suggestion." if everything.suggested else f"{waiting}."
    )


def effect_sentence(fleet: GroupMtbf) -> str:
    """What the exclusions do to the fleet's MTBF."""
    now, before = fleet.estimate, fleet.estimate_without_exclusions
    if now.lower is None:
        return fleet.sentence
    if not fleet.non_relevant:
        return f"Nothing is excluded. {fleet.sentence}"
    excluding = f"With {counted(fleet.non_relevant, 'failure')} excluded so far"
    if now.mtbf is None:
        return (
            f"{excluding}, none counts. At {show.percent(now.confidence)} confidence the fleet's MTBF is at "
            f"least {show.hours_at_least(now.lower)} instead of {show.hours_at_least(before.lower)}."
        )
    return f"{excluding}, the fleet's MTBF is {show.hours(now.mtbf)} instead of {show.hours(before.mtbf)}."


def attention(workspace: Workspace, as_of: date) -> list[Attention]:
    """At most a line each on the unreviewed failures, and on the codes, bunches and patterns among them."""
    with workspace.read():
        everything = matching(workspace, QueueFilter(as_of))
        if not everything.unreviewed:
            return []
        waiting = unreviewed_ids(workspace)
        codes = [each for each in cause_codes(workspace) if not each.category]
        open_bunches = [each for each in bunches(workspace, as_of) if waiting.intersection(each.failure_ids)]
        growing = [each for each in patterns(workspace, as_of) if each.unreviewed]
    lines = [f"{progress_sentence(everything)} Until reviewed, a failure counts against MTBF."]
    if codes:
        lines.append(
            f"{counted(len(codes), 'cause code')} not mapped to a category, such as “{codes[0].code}”."
        )
    if open_bunches:
        others = f" So may {counted(len(open_bunches) - 1, 'other bunch', 'other bunches')}."
        lines.append(f"{open_bunches[0].description} may share a cause.{others * (len(open_bunches) > 1)}")
    if growing:
        worst = growing[0]
        lines.append(
            f"Unreviewed failures add to {counted(len(growing), 'pattern')}. "
            f"The commonest is {worst.part}: {worst.mode}, {worst.failures:,} times."
        )
    return [Attention(line, "review") for line in lines]
