"""Where the data contradict the constant failure rate that bounds and verdicts assume."""

from collections.abc import Iterable
from datetime import date

from reliability.analysis.studies.availability import StudyResult
from reliability.analysis.trends.findings import Finding, most_pressing_first, rate_findings
from reliability.store.workspace import Workspace

MOST_NAMED = 4


def changing_rates(workspace: Workspace, as_of: date, products: Iterable[str]) -> list[Finding]:
    """The findings of those ``products`` whose rate is not constant, the most pressing first."""
    findings = rate_findings(workspace, as_of)
    found = (findings.get(product) for product in products)
    return most_pressing_first(each for each in found if each and each.contradicts_constant_rate)


def rate_caveats(workspace: Workspace, as_of: date, products: Iterable[str], assumer: str) -> tuple[str, ...]:
    """A sentence if any of them is changing. ``assumer`` opens it, as in "The bounds assume"."""
    changing = changing_rates(workspace, as_of, products)
    if not changing:
        return ()
    named = ", ".join(f"{each.product} ({each.kind})" for each in changing[:MOST_NAMED])
    more = f" and {len(changing) - MOST_NAMED:,} more" if len(changing) > MOST_NAMED else ""
    return (f"{assumer} a constant failure rate, which the data contradict for {named}{more}.",)


def study_rate_caveats(workspace: Workspace, result: StudyResult) -> tuple[str, ...]:
    products = [tally.name for tally in result.evidence.products]
    return rate_caveats(workspace, result.evidence.as_of, products, "The verdict assumes")
