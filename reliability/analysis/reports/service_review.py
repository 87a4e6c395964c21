"""The periodic service record review: how one customer's own units have done."""

from dataclasses import asdict, dataclass, replace
from datetime import date, timedelta

from reliability.analysis.mtbf import GroupMtbf, fleet_mtbf
from reliability.analysis.questions.achieved import Achieved, achieved_availability
from reliability.analysis.reports.assumptions import counting_assumptions
from reliability.analysis.reports.confidentiality import Screen, ShownFailure
from reliability.analysis.reports.imprint import Imprint, imprint_for
from reliability.analysis.studies.availability import StudyResult, assess_study
from reliability.domain import quantities as show
from reliability.domain.errors import InputError
from reliability.domain.reports import Cover, Letterhead
from reliability.domain.scope import Scope
from reliability.domain.study import Study
from reliability.domain.tally import Tally
from reliability.stats.mtbf import estimate_mtbf
from reliability.store.cache import cached
from reliability.store.periods import period_tallies
from reliability.store.report_rows import customer_names, failure_records
from reliability.store.settings import product_settings
from reliability.store.workspace import Workspace

__all__ = ["ReviewTerms", "ServiceReview", "Span", "customer_names", "quarter_start", "service_review"]


@dataclass(frozen=True)
class ReviewTerms:
    """The period runs from ``start`` to ``as_of``. A ``study`` gives a target to set the record against."""

    customer: str
    start: date
    as_of: date
    confidence: float = show.DEFAULT_CONFIDENCE
    study: Study | None = None

    @property
    def scope(self) -> Scope:
        return Scope(self.as_of).where("customer", self.customer)


@dataclass(frozen=True)
class Span:
    """The record over the period, or to date. ``against_target`` covers only the study's units."""

    products: tuple[GroupMtbf, ...]
    total: GroupMtbf
    achieved: Achieved
    against_target: Achieved | None


@dataclass(frozen=True)
class ServiceReview:
    """Nothing here is confidential from the imprint's customer. ``failures`` are the period's."""

    imprint: Imprint
    start: date
    as_of: date
    confidence: float
    period: Span
    to_date: Span
    failures: tuple[ShownFailure, ...]
    assumptions: tuple[str, ...]
    caveats: tuple[str, ...]

    @property
    def sentence(self) -> str:
        total, achieved = self.period.total, self.period.achieved.to_date
        if not total.hours:
            return f"No operating hours fall in this period. To date: {self.to_date.total.sentence}"
        down = achieved.all_causes.unit_unavailability if achieved else None
        availability = (
            "" if down is None else f" Single units were available {show.availability(down)} of the time."
        )
        return f"In this period: {total.sentence}{availability}"


def quarter_start(as_of: date) -> date:
    """The start of the calendar quarter that was running on the eve of ``as_of``."""
    eve = as_of - timedelta(days=1)
    return date(eve.year, eve.month - (eve.month - 1) % 3, 1)


def service_review(
    workspace: Workspace, terms: ReviewTerms, letterhead: Letterhead | None = None, cover: Cover | None = None
) -> ServiceReview:
    """Hours, failures, MTBF and achieved availability of one customer's units, for a period and to date."""
    if terms.start > terms.as_of:
        raise InputError(f"The period starts on {terms.start}, which is after its last day, {terms.as_of}.")
    if terms.study and terms.study.customer.lower() != terms.customer.lower():
        raise InputError(f"The study “{terms.study.name}” is not for {terms.customer}.")
    return _review(workspace, terms, letterhead or Letterhead(), cover or Cover(), date.today())


@cached
def _review(
    workspace: Workspace, terms: ReviewTerms, letterhead: Letterhead, cover: Cover, today: date
) -> ServiceReview:
    whole = fleet_mtbf(workspace, terms.as_of, terms.confidence, where={"customer": terms.customer})
    if not whole.groups:
        raise InputError(
            f"No delivery or failure has the customer “{terms.customer}”, so there is no service record. "
            "The logs need a customer column, with the name spelt the same way."
        )
    screen = Screen(workspace, terms.customer, internal=False)
    result = assess_study(workspace, terms.study, terms.as_of) if terms.study else None
    ever = sorted(whole.groups, key=lambda group: group.name.lower())
    recent = [_in_period(workspace, terms, group.name) for group in ever]
    in_period = [
        each for each in failure_records(workspace, terms.scope) if each.failed.date() >= terms.start
    ]
    settings = {screen.name(group.name): product_settings(workspace, group.name) for group in ever}
    to_date = _span(workspace, terms, screen, result, [*ever, whole.total], None)
    period = _span(workspace, terms, screen, result, [*recent, Tally.sum("", recent)], terms.start)
    undated = period_tallies(workspace, terms.scope, (terms.start,)).undated
    return ServiceReview(
        imprint=imprint_for(screen, letterhead, cover, today),
        start=terms.start,
        as_of=terms.as_of,
        confidence=terms.confidence,
        period=period,
        to_date=to_date,
        failures=screen.failures(each for each in in_period if each.product),
        assumptions=counting_assumptions(settings),
        caveats=(
            *whole.caveats,
            *[f"{show.hours(undated.hours)} of service has no dates, and counts to date only."]
            * bool(undated.hours),
        ),
    )


def _in_period(workspace: Workspace, terms: ReviewTerms, product: str) -> Tally:
    (period,) = period_tallies(workspace, terms.scope.where("product", product), (terms.start,)).periods
    return replace(period.tally, name=product)


def _span(
    workspace: Workspace,
    terms: ReviewTerms,
    screen: Screen,
    result: StudyResult | None,
    tallies: list[Tally],
    since: date | None,
) -> Span:
    """The last of ``tallies`` is their total."""

    def estimated(tally: Tally, name: str) -> GroupMtbf:
        estimate = estimate_mtbf(tally.hours, tally.relevant, terms.confidence)
        return GroupMtbf(**asdict(Tally.sum(name, [tally])), estimate=estimate)

    def achieved(against: StudyResult | None) -> Achieved:
        found = achieved_availability(workspace, terms.scope, against, since=since)
        return replace(
            found, sentence=screen.name(found.sentence), caveats=tuple(map(screen.name, found.caveats))
        )

    return Span(
        products=tuple(estimated(tally, screen.name(tally.name)) for tally in tallies[:-1]),
        total=estimated(tallies[-1], "All products"),
        achieved=achieved(None),
        against_target=achieved(result) if result and result.featured else None,
    )
