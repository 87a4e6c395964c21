"""How long do units last? A Weibull fit in plain words, or the reason why there is none."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reliability.domain import quantities as show
from reliability.domain.errors import NoEstimateError
from reliability.stats.life.curves import StepCurve, kaplan_meier
from reliability.stats.life.data import LifeData
from reliability.stats.life.risk_set import Floats
from reliability.stats.life.weibull import Estimate, WeibullFit, fit_weibull
from reliability.stats.mtbf import MtbfEstimate, estimate_mtbf

FEW_FAILURES = 10
SIGNIFICANCE = 0.05


@dataclass(frozen=True, eq=False)
class Life:
    """Exactly one of ``fit`` and ``no_fit_reason`` is given. ``unit`` follows an age, as in ``" h"``."""

    name: str
    data: LifeData
    confidence: float
    unit: str
    fit: WeibullFit | None
    no_fit_reason: str | None

    @cached_property
    def observed(self) -> StepCurve:
        """The share failed by each age, with no distribution assumed (Kaplan-Meier)."""
        return kaplan_meier(self.data, self.confidence)

    @property
    def plotting_positions(self) -> Floats:
        """Halfway up each step of `observed`. A count per period is only known by the period's end."""
        shares = self.observed.values
        return shares if self.data.interval_count.size else shares - np.diff(shares, prepend=0) / 2

    @property
    def constant_rate(self) -> MtbfEstimate:
        """The chi-square figures, which hold if the rate is constant and need no fit."""
        return estimate_mtbf(self.data.total_time, self.data.failures, self.confidence)

    @property
    def pattern(self) -> str:
        if self.fit is None:
            return "no fit"
        shape = self.fit.shape
        if shape.lower <= 1 <= shape.upper:
            return "no clear change with age"
        change = "wear-out" if shape.value > 1 else "early-life failures"
        return change if self.fit.exponential_p_value <= SIGNIFICANCE else f"a hint of {change}"

    @property
    def sentence(self) -> str:
        level = show.percent(self.confidence)
        if self.fit is None:
            return f"No Weibull fit. {self.no_fit_reason}{self._fallback}"
        b10 = self.fit.b10
        return (
            f"One unit in ten fails by an age of {self.age(b10.value)} ({level} interval {self.ages(b10)}). "
            f"The Weibull shape of {show.figure(self.fit.shape.value)} shows {self.pattern}."
        )

    @property
    def caveats(self) -> tuple[str, ...]:
        found = []
        if self.data.dead_on_arrival:
            dead = show.counted(self.data.dead_on_arrival, "unit")
            found.append(f"{dead} dead on arrival (failed at age zero), left out of the fit.")
        if self.fit and self.fit.failures < FEW_FAILURES:
            found.append(
                f"The fit rests on {show.counted(self.fit.failures, 'failure')}: go by its intervals, since "
                "with so few the shape tends to come out too high."
            )
        if self.fit and self.fit.b10.value > (oldest := self.oldest):
            found.append(f"No unit is older than {self.age(oldest)}, so lives beyond that are a projection.")
        return tuple(found)

    @property
    def _fallback(self) -> str:
        if not (bound := self.constant_rate.lower):
            return ""
        at_least = show.hours_at_least(bound).removesuffix(" h") + self.unit
        level = show.percent(self.confidence)
        return f" If the rate is constant, MTBF is at least {at_least} at {level} confidence."

    @property
    def oldest(self) -> float:
        return float(max(self.data.exit.max(initial=0), self.data.interval_end.max(initial=0)))

    def age(self, value: float | None) -> str:
        return show.NO_FIGURE if value is None else f"{show.figure(value)}{self.unit}"

    def ages(self, estimate: Estimate) -> str:
        return interval_words(estimate, self.unit)


def life_of(name: str, data: LifeData, confidence: float, unit: str = " h") -> Life:
    try:
        return Life(name, data, confidence, unit, fit_weibull(data, confidence), None)
    except NoEstimateError as reason:
        return Life(name, data, confidence, unit, None, str(reason))


def interval_words(estimate: Estimate, unit: str = "") -> str:
    lower = show.figure(estimate.lower)
    if estimate.upper == np.inf:
        return f"{lower}{unit} or more"
    return f"{lower} – {show.figure(estimate.upper)}{unit}"
