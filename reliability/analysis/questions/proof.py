"""What would it take to prove it: how many more hours, and by when?"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from reliability.analysis.questions.what_if import products_behind, with_more
from reliability.analysis.studies.availability import ConfigurationResult, StudyResult, assess_configuration
from reliability.analysis.studies.evidence import Evidence
from reliability.domain import quantities as show
from reliability.domain.study import Verdict
from reliability.stats.thresholds import last_value
from reliability.store.pace import Pace, fleet_pace
from reliability.store.workspace import Workspace

FURTHER_FAILURES = (0, 1, 2)
HORIZON_YEARS = 100
_HOURS_RANGE = (1e-6, 1e15)

Gains = Callable[[float], dict[str, float]]


@dataclass(frozen=True)
class ProofStep:
    """The further ``hours``, by product, that prove it despite ``failures`` more where they hurt most.

    ``day`` is when today's fleet has run them. Where it never does, ``day`` is ``None`` and every product
    is given the same hours, as on a test. ``hours`` is ``None`` where no amount would do.
    """

    failures: int
    hours: Mapping[str, float] | None
    day: date | None

    @property
    def total_hours(self) -> float | None:
        return None if self.hours is None else math.fsum(self.hours.values())


@dataclass(frozen=True)
class Proof:
    """``hours_a_day`` is today's fleet's pace. It and ``steps`` are empty for a verdict of met."""

    verdict: Verdict
    steps: tuple[ProofStep, ...] = ()
    hours_a_day: float | None = None

    @property
    def sentence(self) -> str:
        if not self.steps:
            return "It is proven already: no further hours are needed."
        first = self.steps[0]
        if first.total_hours is None:
            return "No amount of further service would prove it, because the assumed rates alone rule it out."
        products = len(first.hours or ())
        shared = f", over {products} products together" if products > 1 else ""
        when = (
            f"Today's fleet gets there on {first.day}."
            if first.day
            else f"Today's fleet won't get there in {HORIZON_YEARS} years: it takes more units or a test."
        )
        doubt = " That is unlikely, since the failures so far point to a miss."
        return (
            f"Proving it takes {show.hours(math.ceil(first.total_hours))} more in service with no further "
            f"failure{shared}.{doubt if self.verdict is Verdict.MISSED else ''} {when}"
        )


def proof_needed(workspace: Workspace, result: StudyResult, option: ConfigurationResult) -> Proof:
    """The further operating hours that turn a verdict into met, with 0, 1 and 2 more failures, and when."""

    def verdict(evidence: Evidence) -> Verdict:
        return assess_configuration(result.study, evidence, option.configuration).verdict

    return proof_of(workspace, result.evidence, products_behind(option), verdict)


def proof_of(
    workspace: Workspace, evidence: Evidence, products: Sequence[str], verdict: Callable[[Evidence], Verdict]
) -> Proof:
    """As `proof_needed`, for any ``verdict`` that rests on the hours and failures of ``products``."""
    now = verdict(evidence)
    if now is Verdict.MET:
        return Proof(now)
    paces = [pace for pace in fleet_pace(workspace, evidence.as_of) if pace.product in products]
    in_service = _in_service(products, paces)
    horizon_days = min(365 * HORIZON_YEARS, (date.max - evidence.as_of).days)

    def needed(failures: int, gains: Gains, most: float) -> float:
        """The least progress that proves it, whichever product has the failures."""

        def if_on(product: str) -> float:
            def unproven(progress: float) -> bool:
                later = with_more(evidence, failures={product: failures}, hours=gains(progress))
                return verdict(later) is not Verdict.MET

            # A hair further, to be on the side where it is proven.
            return (last_value(unproven, _HOURS_RANGE[0], most) or 0) * (1 + 1e-9)

        return max(map(if_on, products if failures else products[:1]), default=math.inf)

    def on_test(hours: float) -> dict[str, float]:
        return dict.fromkeys(products, hours)

    def step(failures: int) -> ProofStep:
        if (days := needed(failures, in_service, horizon_days)) < horizon_days:
            return ProofStep(failures, in_service(days), evidence.as_of + timedelta(math.ceil(days)))
        hours = needed(failures, on_test, _HOURS_RANGE[1])
        return ProofStep(failures, on_test(hours) if hours < math.inf else None, None)

    return Proof(now, tuple(map(step, FURTHER_FAILURES)), math.fsum(pace.hours_a_day for pace in paces))


def _in_service(products: Sequence[str], paces: Sequence[Pace]) -> Gains:
    """The hours that each product gains in so many days."""
    owners = np.array([products.index(pace.product) for pace in paces], dtype=np.intp)
    hours_a_day = np.array([pace.hours_a_day for pace in paces])
    days_left = np.array([pace.days_left or math.inf for pace in paces])

    def gains(days: float) -> dict[str, float]:
        hours = np.bincount(owners, hours_a_day * np.minimum(days, days_left), len(products))
        return dict(zip(products, map(float, hours), strict=True))

    return gains
