"""Units of measure, and figures as words. Rounding here never flatters the supplier."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Decimal

HOURS_PER_YEAR = 8760
MILLION = 1e6
# One failure per million hours, in FIT.
FIT_PER_RATE = 1000
DEFAULT_CONFIDENCE = 0.9
NO_FIGURE = "–"

# Up to how many hours a unit of time is used, and how many of it make an hour.
_TIME_SCALES = (
    (2 / 60, 3600, "second"),
    (2, 60, "minute"),
    (200, 1, "hour"),
    (2 * HOURS_PER_YEAR, 1 / 24, "day"),
    (math.inf, 1 / HOURS_PER_YEAR, "year"),
)


def counted(number: int, noun: str, plural: str | None = None) -> str:
    """``1 failure``, ``1,200 failures``."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def figure(value: float | None, digits: int = 3) -> str:
    """At least ``digits`` significant digits, with thousands separators and no exponent until tiny."""
    if value is None:
        return NO_FIGURE
    if value == 0 or not math.isfinite(value) or not 1e-4 <= abs(value) < 1e12:
        return f"{value:.{digits}g}".replace("inf", "∞")
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    text = f"{value:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def hours(value: float | None) -> str:
    return NO_FIGURE if value is None else f"{figure(value)} h"


def hours_at_least(value: float | None) -> str:
    """A lower bound, rounded down so that "at least" stays true."""
    if value is None or not 0 < value < 1e15:
        return hours(value)
    exact = Decimal(f"{value:.15g}")
    return hours(float(exact.quantize(Decimal(1).scaleb(min(0, exact.adjusted() - 2)), ROUND_FLOOR)))


def whole_at_least(bound: float | None) -> float | None:
    """A lower bound for a column of whole numbers, which would otherwise round it up."""
    return bound and bound // 1


def hours_interval(lower: float | None, upper: float | None) -> str:
    if lower is None:
        return NO_FIGURE
    return (
        f"{hours_at_least(lower)} or more"
        if upper is None
        else f"{hours_at_least(lower)[:-2]} – {hours(upper)}"
    )


def percent(fraction: float | None, digits: int = 3) -> str:
    if fraction is None:
        return NO_FIGURE
    text = figure(100 * fraction, digits)
    return "over 99.9%" if text == "100" and fraction < 1 and digits <= 3 else f"{text}%"


def in_percent(fraction: float) -> float:
    return float(f"{100 * fraction:.15g}")


def from_percent(percentage: float) -> float:
    # Fifteen digits undo the float noise, so that an untouched box gives back just what was saved.
    return float(f"{percentage / 100:.15g}")


def availability(unavailability: float | None) -> str:
    """Availability to two digits past its nines, rounded down: never 1 for less, never a pass for a miss."""
    if unavailability is None:
        return NO_FIGURE
    if unavailability <= 0:
        return "1"
    # Twelve digits drop the float noise in such values as 1 − 0.999.
    down = Decimal(f"{unavailability:.12g}")
    if down < Decimal("1e-12"):
        return f"1 − {down.quantize(Decimal(1).scaleb(down.adjusted() - 1), ROUND_CEILING):e}"
    places = Decimal(1).scaleb(min(-4, down.adjusted() - 2))
    return f"{(1 - down).quantize(places, ROUND_FLOOR).normalize():f}"


def target(value: float) -> str:
    """A target availability as the contract states it. One that was derived is rounded up."""
    exact = Decimal(f"{value:.15g}")
    places = Decimal(1).scaleb(min(-7, (1 - exact).adjusted() - 3))
    return f"{exact.quantize(places, ROUND_CEILING).normalize():f}"


def nines(unavailability: float) -> float:
    """3 for an availability of 0.999."""
    return -math.log10(unavailability) if unavailability > 0 else math.inf


def duration(span_hours: float) -> str:
    """A length of time in the unit that a person would use for it."""
    return _duration(span_hours, ROUND_HALF_EVEN)


def duration_at_most(span_hours: float) -> str:
    """An upper bound, rounded up so that "at most" stays true."""
    return "a second" if 0 < span_hours < 1 / 3600 else _duration(span_hours, ROUND_CEILING)


def _duration(span_hours: float, rounding: str) -> str:
    if span_hours == math.inf:
        return "forever"
    if span_hours < 1 / 3600:
        return "under a second" if span_hours else "0 seconds"
    _, per_hour, unit = next(scale for scale in _TIME_SCALES if span_hours < scale[0])
    value = Decimal(f"{span_hours * per_hour:.12g}")
    if value < 10**12:
        value = value.quantize(Decimal(1 if value >= 10 else "0.1"), rounding)
    return f"{figure(float(value))} {unit}{'' if value == 1 else 's'}"


def downtime_a_year(unavailability: float) -> str:
    return duration(unavailability * HOURS_PER_YEAR)
