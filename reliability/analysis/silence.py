"""Does the failure log stop short of the as-of date? Hours without their failures flatter MTBF."""

from dataclasses import dataclass
from datetime import date

from reliability.domain.quantities import percent
from reliability.stats.silence import chance_of_silence
from reliability.store.problems import log_dates
from reliability.store.silence import dated_hours, last_failure_days
from reliability.store.workspace import Workspace

LONGEST_UNREMARKED_DAYS = 30
IMPLAUSIBLE = 0.05
MOST_GAPS = 20
FEWEST_GAPS = 4


@dataclass(frozen=True)
class Silence:
    """``days`` without a failure that had only this ``chance``. The logs hold good to ``covered_to``."""

    last_failure: date
    days: int
    chance: float
    covered_to: date

    @property
    def sentence(self) -> str:
        chance = "less than a 1%" if self.chance < 0.01 else f"a {percent(self.chance, 1)}"
        return (
            f"The failure log's last entry is dated {self.last_failure}, but hours are counted for "
            f"{self.days:,} days more. At its recent pace, so long without a failure has {chance} chance. "
            "If the log just ends there, MTBF looks better than it is: import newer failures, or set the "
            "as-of date back."
        )


def implausible_silence(workspace: Workspace, as_of: date) -> Silence | None:
    """The stretch from the last logged failure to ``as_of``, if it is too long to be luck."""
    with workspace.read():
        days = last_failure_days(workspace, MOST_GAPS + 1)
        chance = _implausible_chance(workspace, days, as_of)
        if chance is None:
            return None
        last_entry = max(log_dates(workspace)[0] or days[0], days[0])
        # Deliveries may be more up to date than failures, and going back to their end would cure nothing.
        is_covered = last_entry < as_of and _implausible_chance(workspace, days, last_entry) is None
    return Silence(days[0], (as_of - days[0]).days, chance, last_entry if is_covered else days[0])


def _implausible_chance(workspace: Workspace, days: tuple[date, ...], until: date) -> float | None:
    """A day is one event however many failures it has, since returns are often booked in together."""
    gaps = len(days) - 1
    if gaps < FEWEST_GAPS or (until - days[0]).days <= LONGEST_UNREMARKED_DAYS:
        return None
    first, last, end = (dated_hours(workspace, day) for day in (days[-1], days[0], until))
    if not first < last < end:
        return None
    chance = chance_of_silence(gaps, last - first, end - last)
    return chance if chance < IMPLAUSIBLE else None
