"""Failures bunched in time, which may share a cause."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from reliability.domain.quantities import counted
from reliability.stats.bunches import crowded_windows
from reliability.store.cache import cached_on_logs
from reliability.store.review.groups import failure_days
from reliability.store.workspace import Workspace

WINDOW_DAYS = (2, 7)

_DAY_ZERO = date(1970, 1, 1)


@dataclass(frozen=True)
class Bunch:
    """``product`` and ``customer`` are given where its failures all have the same.

    ``expected`` is how many the months around would put in so short a time.
    """

    first: date
    last: date
    product: str | None
    customer: str | None
    expected: float
    failure_ids: tuple[int, ...]

    @property
    def description(self) -> str:
        """``6 failures of PSU-48 at Site A from 2024-03-01 to 2024-03-02``."""
        when = f"on {self.first}" if self.first == self.last else f"from {self.first} to {self.last}"
        what = (self.product and f"of {self.product}", self.customer and f"at {self.customer}")
        return " ".join(filter(None, (counted(len(self.failure_ids), "failure"), *what, when)))


@cached_on_logs
def bunches(workspace: Workspace, as_of: date) -> tuple[Bunch, ...]:
    """The bunches within a product, a customer, or both, the latest first. No failure is in two."""
    failures = failure_days(workspace, as_of)
    days, products, customers = failures["day"], failures["product_number"], failures["customer_number"]
    if not len(days):
        return ()
    both = np.where((products > 0) & (customers > 0), products * (customers.max() + 1) + customers, 0)
    watched = (int(failures["started"].min()), (as_of - _DAY_ZERO).days)
    windows = [
        window
        for groups in (both, products, customers)
        for width in WINDOW_DAYS
        for window in crowded_windows(days, groups, width, watched)
    ]
    taken = np.zeros(len(days), dtype=bool)
    found = []
    for window in sorted(windows, key=lambda window: (window.chance, -len(window.members))):
        members = window.members
        if taken[members].any():
            continue
        taken[members] = True
        product, customer = (
            failures[name][members[0]] if np.ptp(numbers[members]) == 0 else None
            for name, numbers in (("product", products), ("customer", customers))
        )
        first, last = (_DAY_ZERO + timedelta(int(day)) for day in days[members[[0, -1]]])
        ids = tuple(failures["id"][members].tolist())
        found.append(Bunch(first, last, product or None, customer or None, window.expected, ids))
    return tuple(sorted(found, key=lambda bunch: bunch.last, reverse=True))
