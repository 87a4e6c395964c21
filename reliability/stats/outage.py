"""Outages of k-out-of-n groups in series: how likely, how often and how soon.

Groups fail and are repaired independently, with exponential times. Common cause strikes a group whole
at βλ, whatever its state. Rates are per million hours, by system.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import bdtrc

from reliability.domain.quantities import MILLION
from reliability.domain.study import Block
from reliability.stats.checks import check_positive
from reliability.stats.passage import PassageTime
from reliability.stats.redundancy import in_series, state_probabilities, transition_rates, unavailability

# A mean time beyond this is reported as infinite, which keeps its integral within a float's range.
_NEVER_HOURS = 1e200
_NEGLIGIBLE_SURVIVAL = 1e-10


@dataclass(frozen=True)
class FirstOutage:
    """The time until any group first has too few systems, starting with all of them working.

    ``groups`` pairs each block's passage time with its count. ``shock_rate`` is common cause, per hour.
    """

    groups: tuple[tuple[PassageTime, int], ...]
    shock_rate: float

    @classmethod
    def of(cls, blocks: Sequence[Block], rates: Mapping[str, float], mttr_hours: float) -> Self:
        groups = []
        for block in blocks:
            failing, repairing = transition_rates(block, rates[block.system], mttr_hours)
            if failing[0]:
                passage = PassageTime.of_chain(failing[: block.spares + 1], repairing[: block.spares])
                groups.append((passage, block.count))
        return cls(tuple(groups), shock_rate(blocks, rates))

    def chance_within(self, hours: float) -> float:
        """The chance of at least one outage: 1 − exp(−shock rate × t) Π (1 − P(passage ≤ t))^count."""
        check_positive(period_hours=hours)
        by_block = (in_series([passage.chance_within(hours)], times=count) for passage, count in self.groups)
        return in_series([-math.expm1(-self.shock_rate * hours), *by_block])

    @property
    def mean_hours(self) -> float:
        """The integral of the chance of no outage yet. Adding the groups' 1/mean would only be close."""
        rough_rate = self.shock_rate + sum(count / passage.mean_hours for passage, count in self.groups)
        if rough_rate < 1 / _NEVER_HOURS:
            return math.inf
        if not self.shock_rate and sum(count for _, count in self.groups) == 1:
            return 1 / rough_rate
        # Imported here because it is slow to load, and a single group does without it.
        from scipy.integrate import quad

        end = 1 / rough_rate
        while 1 - self.chance_within(end) > _NEGLIGIBLE_SURVIVAL:
            end *= 2
        # The first few repair times differ from the rest, and are easily stepped over.
        early = np.geomspace(1e-6, 0.1, 6)
        return end * quad(lambda share: 1 - self.chance_within(share * end), 0, 1, points=early)[0]


def shock_rate(blocks: Sequence[Block], rates: Mapping[str, float]) -> float:
    """Common-cause failures an hour, over all groups."""
    return sum(block.count * block.common_cause * rates[block.system] for block in blocks) / MILLION


def outages_an_hour(blocks: Sequence[Block], rates: Mapping[str, float], mttr_hours: float) -> float:
    """The long-run frequency of outages: availability × the rate of going down while up.

    A working group goes down by a failure while it has no spare left, or by common cause.
    """
    rate_while_up = shock_rate(blocks, rates)
    for block in blocks:
        failing, repairing = transition_rates(block, rates[block.system], mttr_hours)
        while_up = state_probabilities(failing[: block.spares], repairing[: block.spares])
        rate_while_up += block.count * float(while_up[-1] * failing[block.spares])
    return (1 - unavailability(blocks, rates, mttr_hours)) * rate_while_up


def paper_outage_probability(
    blocks: Sequence[Block], rates: Mapping[str, float], mttr_hours: float, period_hours: float
) -> float | None:
    """McCollin and Disney's approximation, which exists only where every group has one spare.

    With M systems required, p = λT·exp(−λT) for the period and q = λt·exp(−λt) for a repair, a group
    fails with chance M·p(1 − p)^(M−1)·(1 − (1 − q)^(M−1)) + P(at least 2 of M at q). The groups are in
    series, and the result is multiplied by the availability. It counts only the periods in which exactly
    one system fails, so it is too low: it is for comparison, never for a verdict.
    """
    if any(block.spares != 1 for block in blocks):
        return None

    def of_block(block: Block) -> float:
        expected = rates[block.system] / MILLION * np.array([period_hours, mttr_hours])
        in_period, in_repair = map(float, expected * np.exp(-expected))
        others = block.required - 1
        exactly_one = block.required * in_period * (1 - in_period) ** others
        two_together = float(bdtrc(1, block.required, in_repair))
        group = exactly_one * in_series([in_repair], times=others) + two_together
        return in_series([group], times=block.count)

    return (1 - unavailability(blocks, rates, mttr_hours)) * in_series(map(of_block, blocks))
