"""What the data say about a constant failure rate, for the products in a report."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from reliability.analysis.reports.confidentiality import Screen
from reliability.analysis.trends import rate_findings
from reliability.stats.life.constant_rate import Kind
from reliability.store.workspace import Workspace


@dataclass(frozen=True)
class RateCheck:
    """``flatters`` says that the rate is rising, so that its average is too good a guide to the future."""

    product: str
    finding: str
    flatters: bool


def rate_checks(
    workspace: Workspace, as_of: date, products: Sequence[str], screen: Screen
) -> tuple[RateCheck, ...]:
    found = rate_findings(workspace, as_of)
    return tuple(
        RateCheck(
            screen.name(name), found[name].sentence, found[name].kind in (Kind.WEARING_OUT, Kind.WORSENING)
        )
        for name in products
        if name in found
    )
