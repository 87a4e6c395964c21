"""Drawing the synthetic fleet's logs. Time is in days from its first day, so no age depends on the date."""

import csv
import io
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from random import Random
from typing import TypeVar

from reliability.analysis.demo_fleet import truth
from reliability.analysis.demo_fleet.truth import Finding, Product, Weakness
from reliability.domain.tables import Upload

Item = TypeVar("Item")

SEED = 781
LAST_DAY = 3 * 365
BATCHES = 12
REVIEWED_UNTIL = LAST_DAY - 85
STORM_DAY = LAST_DAY - 40

_DELIVERY_HEADERS = ("product", "serial", "delivered", "in_service", "customer", "batch", "revision")
_FAILURE_HEADERS = (
    *("reference", "serial", "failed", "category", "description"),
    *("part", "mode", "repair_hours", "returned"),
)


class _Dice:
    """Draws made from ``Random.random`` alone, the one method whose sequence Python promises to keep."""

    def __init__(self, seed: int) -> None:
        self.fraction = Random(seed).random

    def between(self, least: int, most: int) -> int:
        return least + int(self.fraction() * (most - least + 1))

    def one_of(self, items: Sequence[Item]) -> Item:
        return items[self.between(0, len(items) - 1)]

    def days_to_failure(self, scale_hours: float, shape: float = 1) -> float:
        return scale_hours / 24 * math.pow(-math.log1p(-self.fraction()), 1 / shape)


@dataclass(frozen=True)
class _Unit:
    product: Product
    serial: str
    batch: str
    customer: str
    delivered: int
    in_service: int


@dataclass(frozen=True)
class _Return:
    serial: str
    failed: int
    back: int
    finding: Finding


def demo_logs(last_day: date | None = None) -> tuple[Upload, Upload]:
    """The delivery log and the failure log of the three years up to ``last_day`` (default today)."""
    first_day = (last_day or date.today()) - timedelta(LAST_DAY)

    def dated(day: int) -> str:
        return (first_day + timedelta(day)).isoformat() if day <= LAST_DAY else ""

    dice = _Dice(SEED)
    units = [unit for product in truth.PRODUCTS for unit in _units(dice, product)]
    returns = [each for unit in units for each in _failures(dice, unit)]
    returns += _other_returns(dice, units, returns)
    deliveries = (
        (u.product.name, u.serial, dated(u.delivered), dated(u.in_service), u.customer, u.batch, _revision(u))
        for u in sorted(units, key=lambda unit: unit.delivered)
    )
    failures = (
        (f"RMA-{number}", each.serial, dated(each.failed), *_workshop_notes(dice, each), dated(each.back))
        for number, each in enumerate(sorted(returns, key=lambda each: each.failed), start=1001)
    )
    return (
        _csv("synthetic-deliveries.csv", _DELIVERY_HEADERS, deliveries),
        _csv("synthetic-failures.csv", _FAILURE_HEADERS, failures),
    )


def _units(dice: _Dice, product: Product) -> Iterator[_Unit]:
    customers = [name for name, share in truth.CUSTOMER_SHARES.items() for _ in range(share)]
    for number in range(product.units):
        delivered = number * (LAST_DAY - 14) // product.units
        yield _Unit(
            product=product,
            serial=f"{product.prefix}{number + 1:05}",
            batch=f"{product.prefix}-{number * BATCHES // product.units + 1:02}",
            customer=dice.one_of(customers),
            delivered=delivered,
            in_service=delivered + dice.between(0, 14),
        )


def _revision(unit: _Unit) -> str:
    return "ABC"[unit.delivered // 365]


def _failures(dice: _Dice, unit: _Unit) -> Iterator[_Return]:
    """A unit's true failures. It is repaired each time, and doesn't age while it is away."""
    findings = [finding for finding in unit.product.findings for _ in range(finding.share)]
    weakness = _weakness(unit)
    running_since, age_days = unit.in_service, 0
    weak_days = math.inf
    if weakness and dice.fraction() < weakness.share:
        weak_days = dice.days_to_failure(weakness.scale_hours, weakness.shape)
    while findings:
        random_days = dice.days_to_failure(unit.product.mtbf_hours)
        failed = running_since + math.ceil(min(random_days, weak_days))
        if failed > LAST_DAY:
            return
        if weakness and weak_days < random_days:
            finding, weak_days = weakness.finding, math.inf
        else:
            finding, weak_days = dice.one_of(findings), weak_days - random_days
        age_days += failed - running_since
        if finding is truth.WORN_BEARINGS.finding and 24 * age_days > truth.FAN_LIFE_HOURS:
            finding = replace(finding, category="Acceptable wear-out")
        running_since = failed + dice.between(5, 21)
        yield _Return(unit.serial, failed, running_since, finding)


def _weakness(unit: _Unit) -> Weakness | None:
    if unit.product.name == truth.FAN_TRAY:
        return truth.WORN_BEARINGS
    return truth.BAD_CAPACITORS if unit.batch == truth.BAD_BATCH else None


def _other_returns(dice: _Dice, units: Sequence[_Unit], failures: Sequence[_Return]) -> list[_Return]:
    """The returns that deserve exclusion, and two whose serials match no delivery."""
    failed = {each.serial for each in failures}
    sound = [unit for unit in units if unit.product.findings and unit.serial not in failed]
    returns = []

    def send_back(finding: Finding, day: int, candidates: Sequence[_Unit]) -> None:
        unit = dice.one_of(candidates)
        sound.remove(unit)
        day = unit.in_service + 1 if finding is truth.DEAD_ON_ARRIVAL else day
        returns.append(_Return(unit.serial, day, day + dice.between(5, 21), finding))

    def days(count: int) -> Iterator[int]:
        # Returns grow with the fleet, which grows steadily.
        return (int(LAST_DAY * math.sqrt((step + dice.fraction()) / count)) for step in range(count))

    def settled(day: int) -> list[_Unit]:
        return [unit for unit in sound if unit.in_service < day - 30]

    def supplies_of(customer: str, day: int) -> list[_Unit]:
        return [u for u in settled(day) if (u.customer, u.product.name) == (customer, truth.POWER_SUPPLY)]

    for day in days(30):
        send_back(truth.NO_FAULT, day, settled(day))
    for place, day in enumerate(days(10)):
        site = truth.VANDALISED_AT.get(place)
        send_back(
            truth.VANDALISED if site else truth.DROPPED, day, supplies_of(site, day) if site else settled(day)
        )
    for day in range(LAST_DAY - 20, 30, -90):
        send_back(truth.DEAD_ON_ARRIVAL, day, [unit for unit in sound if abs(unit.in_service - day) < 15])
    for day in (STORM_DAY,) * 4 + (STORM_DAY + 1,) * 2:
        send_back(truth.LIGHTNING, day, supplies_of("Harbour Authority", day))
    troubled = [each for each in failures if each.finding is truth.INTERMITTENT and each.back < LAST_DAY - 60]
    for first in sorted(troubled, key=lambda each: each.failed)[-3:]:
        day = dice.between(max(first.back + 10, LAST_DAY - 110), LAST_DAY - 10)
        returns.append(_Return(first.serial, day, day + 7, truth.REPEAT_INTERMITTENT))
    unreadable = Finding("Unconfirmed random", "", ("",), ("No output. The serial label is hard to read",))
    for serial, day in (("PS0O412", LAST_DAY - 52), ("00877", LAST_DAY - 18)):
        returns.append(_Return(serial, day, day + 14, unreadable))
    return returns


def _workshop_notes(dice: _Dice, each: _Return) -> tuple[str, ...]:
    finding = each.finding
    category = finding.category
    if each.failed > REVIEWED_UNTIL:
        category = finding.cause_code if dice.fraction() < 0.6 else ""
    repair_hours = "" if finding is truth.NO_FAULT else f"{(dice.between(2, 8) * dice.between(1, 4)) / 2:g}"
    return category, dice.one_of(finding.descriptions), finding.part, dice.one_of(finding.modes), repair_hours


def _csv(name: str, headers: Sequence[str], rows: Iterable[Sequence[str]]) -> Upload:
    text = io.StringIO()
    csv.writer(text).writerows((headers, *rows))
    return Upload(name, text.getvalue().encode())
