"""Sharing a product's failure rate among its components (Goble and Bukowski)."""

from collections.abc import Mapping

from reliability.domain.errors import InputError
from reliability.domain.quantities import percent
from reliability.stats.checks import check_count, check_positive

NEVER_FAILED_SHARE = 0.001

_ROUNDING = 1e-9


def apportion(failures: Mapping[str, int], adjusted: Mapping[str, float]) -> dict[str, float]:
    """Each component's rate as a multiple of the product's initial rate r/T.

    An ``adjusted`` share stands as given, and the other components that failed share what is left of 1 by
    their counts. Each of the rest adds 0.1% on top, so the multiples add up to the product's uplift.
    """
    for count in failures.values():
        check_count(failures=count)
    for share in adjusted.values():
        check_positive(share=share)
    left = 1 - sum(adjusted.values())
    counted = sum(count for name, count in failures.items() if name not in adjusted)
    if counted and left < _ROUNDING:
        raise InputError(
            f"The changed shares add up to {percent(1 - left, 4)}, which leaves nothing for the other "
            "components that failed."
        )
    if not counted and abs(left) > _ROUNDING:
        raise InputError(
            f"The changed shares add up to {percent(1 - left, 4)}. No other component has failed, so they "
            "must add up to 100%."
        )
    by_count = {name: left * count / counted for name, count in failures.items() if count and counted}
    return dict.fromkeys(failures, NEVER_FAILED_SHARE) | by_count | dict(adjusted)
