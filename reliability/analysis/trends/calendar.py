"""Months and quarters."""

from calendar import monthrange
from datetime import date

from reliability.store.returns import Step

__all__ = ["MONTHS", "Step", "months_later", "period_name", "period_starts"]

MONTHS: dict[Step, int] = {"month": 1, "quarter": 3}

_MONTH_NAMES = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def months_later(day: date, months: int) -> date:
    """The same day of a later or earlier month, or that month's last. It stops at the calendar's ends."""
    year, month = divmod(12 * day.year + day.month - 1 + months, 12)
    if not date.min.year <= year <= date.max.year:
        return date.min if months < 0 else date.max
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


def period_starts(first: date, as_of: date, step: Step, most: int) -> tuple[date, ...]:
    """The first days of the latest periods that have any time between the two dates."""
    months = MONTHS[step]
    latest = months_later(as_of.replace(day=1), -((as_of.month - 1) % months))
    starts = {months_later(latest, -months * back) for back in range(most + 1)}
    reached = (start for start in starts if start < as_of and months_later(start, months) > first)
    return tuple(sorted(reached)[-most:])


def period_name(start: date, step: Step) -> str:
    """``Mar 2025`` or ``Q1 2025``, whatever the computer's language."""
    part = _MONTH_NAMES[start.month - 1] if step == "month" else f"Q{(start.month + 2) // 3}"
    return f"{part} {start.year}"
