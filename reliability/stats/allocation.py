"""Redundancy shared out among parts in series, exactly.

Cost adds up over the parts, and so do the logarithms of availability and of the chance of no outage. So
a combination that is beaten on all three can't become part of one that isn't, and dropping those after
each part loses nothing (Kettelle's dynamic programme).
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from reliability.domain.study import Block
from reliability.stats.redundancy import in_series


@dataclass(frozen=True)
class Allocation:
    """Blocks in series, with the three figures that a search wants low."""

    blocks: tuple[Block, ...]
    cost: float
    unavailability: float
    outage_probability: float

    def followed_by(self, other: "Allocation") -> "Allocation":
        return Allocation(
            self.blocks + other.blocks,
            self.cost + other.cost,
            in_series((self.unavailability, other.unavailability)),
            in_series((self.outage_probability, other.outage_probability)),
        )


def efficient_allocations(parts: Sequence[Iterable[Allocation]], extra_cost: float) -> list[Allocation]:
    """The unbeaten ways to take one choice for each part, cheapest first.

    Only those that cost at most ``extra_cost`` more than the very cheapest are listed.
    """
    front = [Allocation((), 0, 0, 0)]
    for choices in map(_unbeaten, parts):
        budget = front[0].cost + choices[0].cost + extra_cost
        front = _unbeaten(
            so_far.followed_by(choice)
            for so_far in front
            for choice in choices
            if so_far.cost + choice.cost <= budget
        )
    return front


def _unbeaten(allocations: Iterable[Allocation]) -> list[Allocation]:
    kept: list[Allocation] = []
    for each in sorted(allocations, key=_cheapest_then_best):
        if not any(
            rival.unavailability <= each.unavailability
            and rival.outage_probability <= each.outage_probability
            for rival in reversed(kept)
        ):
            kept.append(each)
    return kept


def _cheapest_then_best(allocation: Allocation) -> tuple[float, float, float]:
    # Rounded, so that 0.1 + 0.2 costs the same as 0.3.
    return float(f"{allocation.cost:.12g}"), allocation.unavailability, allocation.outage_probability
