"""The time that a birth-death chain takes to climb from its first state past its last.

That time is a sum of independent exponential stages, whose rates θ are the eigenvalues of the chain
(Keilson's theorem). The textbook formula for such a sum alternates in sign and loses every digit of a
small chance, so its Laplace transform is inverted instead, along a path on which nothing cancels.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import eigvalsh_tridiagonal

# Half a hyperbola that leaves the real axis upright and leans 22.5° to the left, at steps of its
# parameter. The trapezoid rule along it is good to the last digits of a float.
_LEAN = math.pi / 8
_STEP = 0.06
_ANGLES = _LEAN - 1j * _STEP * (np.arange(100) + 0.5)
_PATH = math.sin(_LEAN) - np.sin(_ANGLES)
_WEIGHTS = np.cos(_ANGLES) * _STEP / math.pi


@dataclass(frozen=True)
class PassageTime:
    """The stages' rates per hour are kept as logarithms, since the slowest can be far below 1e-308."""

    log_rates: NDArray[np.float64]

    @classmethod
    def of_chain(cls, up: NDArray[np.float64], back: NDArray[np.float64]) -> Self:
        """``up[j]`` is the rate from state j to j + 1, above zero, and ``back[j]`` from j + 1 to j."""
        rates = eigvalsh_tridiagonal(up + np.append(0, back), np.sqrt(up[:-1] * back))
        # Rounding swamps the slowest rate, which matters most. The determinant, Π up, gives it back.
        log_faster = np.log(rates[1:])
        return cls(np.append(math.fsum(np.log(up)) - math.fsum(log_faster), log_faster))

    @property
    def mean_hours(self) -> float:
        with np.errstate(over="ignore"):
            return float(np.exp(-self.log_rates).sum())

    def chance_within(self, hours: float) -> float:
        """P(T ≤ t) = (1/2πi) ∫ exp(st) Π θ/(θ + s) ds/s, to about ten digits however small it is.

        The path crosses the real axis at the integrand's saddle point and leans less than 45°. There no
        value of the integrand exceeds the one at the saddle, which is itself of the answer's size.
        """
        log_rates = self.log_rates + math.log(hours)  # In units of the period, so that t = 1.
        poles = np.append(0, np.exp(log_rates))
        saddle = _saddle(poles)
        log_at_saddle = saddle - math.log(saddle) - np.logaddexp(0, math.log(saddle) - log_rates).sum()
        nearness = 1 / (saddle + poles)
        width = 1 / math.sqrt(nearness @ nearness)
        offsets = width * _PATH
        relative = np.exp(offsets - np.log1p(np.outer(offsets, nearness)).sum(axis=1))
        return min(1.0, math.exp(log_at_saddle) * width * float((relative @ _WEIGHTS).real))


def _saddle(poles: NDArray[np.float64]) -> float:
    """The root of Σ 1/(s + θ) = 1. The sum is convex, so Newton's method climbs to it from s = 1."""
    saddle, step = 1.0, math.inf
    while step > 1e-6:
        nearness = 1 / (saddle + poles)
        step = float((nearness.sum() - 1) / (nearness @ nearness))
        saddle += step
    return saddle
