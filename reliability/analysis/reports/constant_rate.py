"""What the data say about a constant failure rate, for the products in a report."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from reliability.analysis.reports.confidentiality import Screen
from reliability.analysis.trends import rate_findings
from reliability.analysis.trends.findings import Finding
from reliability.domain.tally import Tally
from reliability.stats.life.constant_rate import Kind
from reliability.store.workspace import Workspace


@dataclass(frozen=True)
class RateCheck:
    """``flatters`` says that the rate is rising, so that its average is too good a guide to the future."""

    product: str
    finding: str
    flatters: bool
    not_constant: bool


def rate_checks(
    workspace: Workspace, as_of: date, products: Sequence[Tally], screen: Screen
) -> tuple[RateCheck, ...]:
    found = rate_findings(workspace, as_of)
    return tuple(
        RateCheck(
            screen.name(tally.name),
            finding.sentence + _untested(finding, tally),
            finding.kind in (Kind.WEARING_OUT, Kind.WORSENING),
            finding.contradicts_constant_rate,
        )
        for tally in products
        if (finding := found.get(tally.name))
    )


def _untested(finding: Finding, tally: Tally) -> str:
    """Why the test has fewer failures than the evidence table."""
    tested = max(test.failures if test else 0 for test in (finding.by_age, finding.by_date))
    if finding.kind is Kind.NO_DATES or tested >= tally.relevant:
        return ""
    return (
        f" The MTBF counts all {tally.relevant:,} relevant failures. This test leaves out "
        f"{tally.relevant - tested:,} that the logs don't place within a known unit's time in service."
    )
