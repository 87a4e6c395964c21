"""Where a condition that holds for small values stops holding.

Both searches return a value on the side where it holds, so a break-even figure never overstates.
"""

import math
from bisect import bisect_left
from collections.abc import Callable

_RELATIVE_TOLERANCE = 1e-10


def last_value(holds: Callable[[float], bool], low: float, high: float) -> float | None:
    """The largest value from ``low`` to ``high`` (both positive) at which ``holds``, by bisection.

    ``None`` if it fails even at ``low``, and infinity if it still holds at ``high``.
    """
    if not holds(low):
        return None
    if holds(high):
        return math.inf
    while high > low * (1 + _RELATIVE_TOLERANCE):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if holds(middle) else (low, middle)
    return low


def first_count(reached: Callable[[int], bool], most: int) -> int | None:
    """The smallest count from 0 to ``most`` at which ``reached``, which must stay true from there on."""
    below, bound = 0, 1
    while not reached(min(bound, most)):
        if bound >= most:
            return None
        below, bound = bound, 2 * bound
    return bisect_left(range(min(bound, most)), True, lo=below, key=reached)
