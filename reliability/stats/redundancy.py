"""Long-run unavailability of k-out-of-n groups, alone and in series.

Everything is computed as unavailability, in logarithms: one minus an availability can't hold 1e-20.
"""

import math
from collections.abc import Iterable, Mapping

import numpy as np
from numpy.typing import NDArray

from reliability.domain.quantities import MILLION
from reliability.domain.study import Block
from reliability.stats.checks import check_not_negative, check_positive


def transition_rates(
    block: Block, rate_per_million_hours: float, mttr_hours: float
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """One group's birth-death chain, per hour: the rates from j down to j + 1, and from j + 1 back to j.

    With j down, failures come at (n − j)λ, or min(k, n − j)λ with cold spares, and repairs at
    min(j, crews)/MTTR. λ is the share of the rate that isn't common cause.
    """
    check_not_negative(rate_per_million_hours=rate_per_million_hours)
    check_positive(mttr_hours=mttr_hours)
    down = np.arange(block.installed, dtype=np.float64)
    working = block.installed - down
    running = np.minimum(working, block.required) if block.standby else working
    independent_rate = (1 - block.common_cause) * rate_per_million_hours / MILLION
    return running * independent_rate, np.minimum(down + 1, block.crews or block.installed) / mttr_hours


def state_probabilities(failing: NDArray[np.float64], repairing: NDArray[np.float64]) -> NDArray[np.float64]:
    """The long-run chance of 0, 1, 2… systems down in a chain. Binomial, for plain active redundancy."""
    with np.errstate(divide="ignore"):
        log_weights = np.concatenate(([0.0], np.cumsum(np.log(failing / repairing))))
    weights: NDArray[np.float64] = np.exp(log_weights - log_weights.max())
    weights /= weights.sum()
    return weights


def group_unavailability(block: Block, rate_per_million_hours: float, mttr_hours: float) -> float:
    """The share of time that one of the block's groups has fewer than ``required`` systems working.

    Common cause fails the group whole at βλ, as if it were one more system in series.
    """
    probabilities = state_probabilities(*transition_rates(block, rate_per_million_hours, mttr_hours))
    too_few = float(probabilities[block.spares + 1 :].sum())
    return in_series(
        (too_few, system_unavailability(block.common_cause * rate_per_million_hours, mttr_hours))
    )


def block_unavailability(block: Block, rate_per_million_hours: float, mttr_hours: float) -> float:
    return in_series((group_unavailability(block, rate_per_million_hours, mttr_hours),), times=block.count)


def unavailability(blocks: Iterable[Block], rates: Mapping[str, float], mttr_hours: float) -> float:
    """Blocks in series, given each system's rate per million hours."""
    return in_series(block_unavailability(block, rates[block.system], mttr_hours) for block in blocks)


def system_unavailability(rate_per_million_hours: float, mttr_hours: float) -> float:
    """MTTR/(MTBF + MTTR): one minus the intrinsic availability of a single system."""
    down_per_up = rate_per_million_hours / MILLION * mttr_hours
    return down_per_up / (1 + down_per_up)


def in_series(chances: Iterable[float], times: int = 1) -> float:
    """1 − Π(1 − p)^times: the chance that any of several independent things is down, or happens."""
    log_none = sum(math.log1p(-chance) if chance < 1 else -math.inf for chance in chances)
    return 0.0 - math.expm1(times * log_none)
