"""The Weibull distribution by maximum likelihood, for censored, grouped, interval and late-entry data."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np
from scipy.optimize import brentq
from scipy.special import chdtrc, ndtri

from reliability.domain.errors import InputError, NoEstimateError
from reliability.domain.quantities import DEFAULT_CONFIDENCE
from reliability.stats.checks import check_confidence
from reliability.stats.life.data import LifeData
from reliability.stats.life.likelihood import Likelihood, Slice
from reliability.stats.life.risk_set import Floats

MANY_FAILURES = 100
LEAST_SHAPE, GREATEST_SHAPE = 0.01, 10_000

_CONTOUR_SHAPES = 121
_LARGEST_LOGARITHM = 700

Bounds = Literal["likelihood ratio", "Fisher matrix"]


@dataclass(frozen=True)
class Estimate:
    """A figure and its two-sided interval. A side that the data leave open is 0 or infinity."""

    value: float
    lower: float
    upper: float

    @property
    def interval(self) -> tuple[float, float]:
        return self.lower, self.upper


@dataclass(frozen=True)
class Weibull:
    shape: float
    log_scale: float

    def cumulative_hazard(self, ages: Floats) -> Floats:
        """(age/scale)^shape."""
        with np.errstate(divide="ignore"):
            return np.exp(np.minimum(self.shape * (np.log(ages) - self.log_scale), _LARGEST_LOGARITHM / 2))

    def failed_by(self, ages: Floats) -> Floats:
        return -np.expm1(-self.cumulative_hazard(ages))


@dataclass(frozen=True, eq=False)
class WeibullFit:
    """The best-fitting Weibull. Bounds are worked out when first asked for."""

    failures: int
    confidence: float
    bounds: Bounds
    _peak: Slice = field(repr=False)

    @property
    def distribution(self) -> Weibull:
        return Weibull(self._peak.shape, self._peak.log_scale)

    @cached_property
    def shape(self) -> Estimate:
        shape = self._peak.shape
        if self.bounds == "likelihood ratio":
            return Estimate(shape, self._shape_limit(1 / 2), self._shape_limit(2))
        spread = _exp(self._z * self._log_shape_error)
        return Estimate(shape, shape / spread, shape * spread)

    @property
    def scale(self) -> Estimate:
        """The characteristic life, by which 63.2% have failed."""
        return self.life(-math.expm1(-1))

    @property
    def b10(self) -> Estimate:
        return self.life(0.1)

    def life(self, share_failed: float) -> Estimate:
        """The age by which this share has failed: scale·(−ln(1 − share))^(1/shape)."""
        if not 0 < share_failed < 1:
            raise InputError(f"share_failed is {share_failed!r}; it must be between 0 and 1.")
        peak, target = self._peak, math.log(-math.log1p(-share_failed))
        log_age = (target - peak.best_level) / peak.shape
        if self.bounds == "likelihood ratio":
            shapes, levels = self._contour
            reach = (target - levels) / shapes
            lower, upper = float(reach.min()), float(reach.max())
            # Where the shape may be as low as it likes, a life that heads outwards with it never stops.
            if self.shape.lower == 0:
                lower = -math.inf if reach[0].min() < 0 else lower
                upper = math.inf if reach[0].max() > 0 else upper
        else:
            gradient = np.array([1, log_age]) / peak.shape
            margin = self._z * math.sqrt(gradient @ self._covariance @ gradient)
            lower, upper = log_age - margin, log_age + margin
        return Estimate(*(_exp(each + peak.likelihood.log_oldest) for each in (log_age, lower, upper)))

    @cached_property
    def exponential_p_value(self) -> float:
        """The likelihood-ratio test of a constant rate: twice the gain over shape 1 is chi-square(1)."""
        return float(chdtrc(1, max(0, 2 * (self._peak.best - self._peak.likelihood.at(1).best))))

    def alternatives(self) -> list[tuple[float, Weibull]]:
        """Weibulls over the range of plausible shapes, with weights in proportion to their likelihood."""
        logs = math.log(self._peak.shape) + min(self._log_shape_error, 2) * np.linspace(-5, 4, 46)
        shapes = np.unique(np.clip(np.exp(logs), LEAST_SHAPE, GREATEST_SHAPE))
        slices = [self._peak.likelihood.at(shape) for shape in shapes]
        weights = np.exp([each.best - self._peak.best for each in slices])
        return [
            (float(weight), Weibull(each.shape, each.log_scale))
            for weight, each in zip(weights / weights.sum(), slices, strict=True)
        ]

    @property
    def _z(self) -> float:
        return float(ndtri((1 + self.confidence) / 2))

    @cached_property
    def _covariance(self) -> Floats:
        return np.linalg.inv(self._peak.slopes()[1]).astype(float)

    @property
    def _log_shape_error(self) -> float:
        return math.sqrt(self._covariance[1, 1]) / self._peak.shape

    @property
    def _threshold(self) -> float:
        return self._peak.best - self._z**2 / 2

    def _shape_limit(self, factor: float) -> float:
        def excess(shape: float) -> float:
            return self._peak.likelihood.at(shape).best - self._threshold

        inside = self._peak.shape
        while LEAST_SHAPE <= inside <= GREATEST_SHAPE:
            if excess(inside * factor) < 0:
                return float(brentq(excess, inside, inside * factor))
            inside *= factor
        return 0 if factor < 1 else math.inf

    @cached_property
    def _contour(self) -> tuple[Floats, Floats]:
        """The edge of the likelihood-ratio region: a column of shapes, and two levels for each."""
        low, high = np.log(np.clip(self.shape.interval, LEAST_SHAPE, GREATEST_SHAPE))
        # The edge turns fastest at its ends, which is where these points crowd.
        shapes = np.exp(low + (high - low) * (1 - np.cos(np.linspace(0, np.pi, _CONTOUR_SHAPES))) / 2)
        threshold = self._threshold
        levels = [self._peak.likelihood.at(shape).levels_at(threshold) for shape in shapes]
        return shapes[:, np.newaxis], np.array(levels)


def fit_weibull(
    data: LifeData, confidence: float = DEFAULT_CONFIDENCE, *, bounds: Bounds | None = None
) -> WeibullFit:
    """Fit F(t) = 1 − exp(−(t/scale)^shape) by plain maximum likelihood, with no correction for bias.

    It assumes that units enter and leave the watch regardless of their condition. Bounds are two-sided:
    by likelihood ratio below `MANY_FAILURES`, and from there on by the Fisher matrix, on logarithms.
    Raises `NoEstimateError`, with the reason, where the likelihood has no peak.
    """
    check_confidence(confidence)
    _refuse_without_peak(data)
    peak = _climb(Likelihood(data))
    if abs(peak.log_scale) > _LARGEST_LOGARITHM:
        raise NoEstimateError(_TOO_EARLY)
    usual: Bounds = "likelihood ratio" if data.failures < MANY_FAILURES else "Fisher matrix"
    return WeibullFit(data.failures, confidence, bounds or usual, peak)


_TOO_EARLY = "The failures come so early in the watch that no Weibull curve falls steeply enough to fit them."
_TOO_CLOSE = (
    "The failures are so close together in age that no Weibull curve rises steeply enough to fit them."
)


def _refuse_without_peak(data: LifeData) -> None:
    if not data.failures:
        raise NoEstimateError("There is no failure with an age above zero, so there is no curve to fit.")
    earliest = min(data.failure_age.min(initial=np.inf), data.interval_end.min(initial=np.inf))
    if data.exit.max(initial=0, where=(data.units > 0) & (data.exit > data.entry)) > earliest:
        return
    if data.interval_count.size:
        raise NoEstimateError(
            "No unit was seen working after the first period with a failure, so the data can't tell how the "
            "failure rate changes with age. Another period of data is needed."
        )
    failures = "The only failure is" if data.failures == 1 else "All the failures are"
    raise NoEstimateError(
        f"{failures} at the greatest age that any unit has reached, so a steeper curve always fits better "
        "and none fits best."
    )


def _climb(likelihood: Likelihood) -> Slice:
    """Newton's method on the profile's slope, which is nearly straight in 1/shape, kept within a bracket."""
    shape, low, high = 1.0, 0.0, math.inf
    while LEAST_SHAPE <= shape <= GREATEST_SHAPE:
        here = likelihood.at(shape)
        slope, information = here.slopes()
        bend = information[1, 1] - information[0, 1] ** 2 / information[0, 0]
        step = slope / (bend * shape) if bend > 0 else math.copysign(math.inf, slope)
        if abs(step) < 1e-9:
            return here
        low, high = (shape, high) if slope >= 0 else (low, shape)
        if high - low < 1e-12 * shape:
            break
        shape /= min(max(1 - float(step), 1 / 4), 4)
        if not low < shape < high:
            shape = math.sqrt(low * high)
    raise NoEstimateError(_TOO_EARLY if shape < 1 else _TOO_CLOSE)


def _exp(logarithm: float) -> float:
    return math.exp(logarithm) if logarithm < _LARGEST_LOGARITHM else math.inf
