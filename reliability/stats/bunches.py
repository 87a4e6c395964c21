"""Finding failures that came closer together than chance explains."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import bdtrc

NEARBY_DAYS = 182
FEWEST_IN_A_BUNCH = 3
LEAST_EXCESS = 3
FALSE_ALARM_RISK = 0.05

Whole = NDArray[np.int64]


@dataclass(frozen=True)
class Window:
    """``members`` are positions in the input. ``chance`` allows for every window that was looked at."""

    members: Whole
    expected: float
    chance: float


def crowded_windows(days: Whole, groups: Whole, width_days: int, watched: tuple[int, int]) -> list[Window]:
    """The windows of ``width_days`` in which one group has far more failures than in the months around.

    A window opens on each day that a group has a failure. Of the group's n failures within half a year
    either side, k are in it. If the rate is steady over that time, the others each fall in it with its share
    s of the days, so the chance of k or more is P(Binomial(n − 1, s) ≥ k − 1). That is multiplied by the
    number of windows (Bonferroni). A window is returned if this is under 5% and k is at least 3 and at least
    3·n·s, since in a large fleet even a slight unevenness is beyond chance.

    ``watched`` is the first and last day on which a failure could have been logged. Group 0 is left out.
    """
    first_day, last_day = watched
    # One sorted axis for all groups, spaced so that no window reaches from one into the next.
    stride = last_day - first_day + 1
    known = np.flatnonzero(groups)
    places = groups[known] * stride + days[known] - first_day
    order = known[np.argsort(places, kind="stable")]
    places.sort()
    openings, begin = np.unique(places, return_index=True)
    opens_on = days[order[begin]]
    closes_on = np.minimum(opens_on + width_days - 1, last_day)
    near_from = np.maximum(opens_on - NEARBY_DAYS, first_day)
    near_to = np.minimum(closes_on + NEARBY_DAYS, last_day)

    offset = openings - opens_on
    inside = _count(places, opens_on + offset, closes_on + offset)
    nearby = _count(places, near_from + offset, near_to + offset)
    share = (closes_on - opens_on + 1) / (near_to - near_from + 1)
    logged_days = np.unique(days)
    if len(logged_days) >= 10 and len(days) >= 1.5 * len(logged_days):
        # A log kept by the week or month crowds its own dates. Only those dates could have had a failure.
        logged_share = _count(logged_days, opens_on, closes_on) / _count(logged_days, near_from, near_to)
        share = np.maximum(share, logged_share)

    expected = nearby * share
    chance = bdtrc(inside - 2, nearby - 1, share) * len(openings)
    crowded = (inside >= np.maximum(FEWEST_IN_A_BUNCH, LEAST_EXCESS * expected)) & (chance < FALSE_ALARM_RISK)
    return [
        Window(order[begin[at] : begin[at] + inside[at]], float(expected[at]), float(chance[at]))
        for at in np.flatnonzero(crowded)
    ]


def _count(ordered: Whole, least: Whole, most: Whole) -> Whole:
    return np.searchsorted(ordered, most, side="right") - np.searchsorted(ordered, least)
