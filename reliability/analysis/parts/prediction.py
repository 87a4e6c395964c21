"""What rate does a bill of materials predict, and does the field bear it out?"""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date

from reliability.analysis.parts.bills import saved_bills
from reliability.analysis.parts.comparison import FieldComparison, compare_with_field
from reliability.analysis.parts.fleet import OWN_FLEET, fleet_records, product_tallies
from reliability.domain import quantities as show
from reliability.domain.bills import Bill, BillLine
from reliability.domain.parts import (
    ALL_TYPES,
    ENVIRONMENTS,
    QUALITIES,
    UNKNOWN_ENVIRONMENT,
    UNKNOWN_QUALITY,
    FleetRecord,
    MergedRate,
    code_key,
    description_levels,
    tidy_description,
)
from reliability.domain.problems import Attention
from reliability.domain.quantities import DEFAULT_CONFIDENCE, MILLION
from reliability.domain.study import UnitSource
from reliability.store.cache import cached
from reliability.store.library.entries import entries_named
from reliability.store.library.parts import descriptions_by_part_number, rollups_of
from reliability.store.workspace import Workspace

LEANS_OPTIMISTIC = "Merged rates are typical values, below the average, so their sum leans optimistic."

_Codes = tuple[str | None, str | None]


@dataclass(frozen=True)
class RatedLine:
    """A line with one part's rate per million hours. ``merged`` is set where that is a merged rate.

    It is ``approximate`` where the library had only a more general part, quality or environment, and
    ``own_data`` where the rate draws on the very product that the bill is checked against.
    """

    line: BillLine
    rate: float | None
    origin: str
    merged: MergedRate | None = None
    approximate: bool = False
    own_data: bool = False

    @property
    def total(self) -> float | None:
        return None if self.rate is None else self.rate * self.line.quantity


@dataclass(frozen=True)
class Prediction:
    """A parts count: Σ quantity × rate, per million hours, with every part needed for the unit to work."""

    bill: Bill
    lines: tuple[RatedLine, ...]

    @property
    def name(self) -> str:
        return self.bill.name

    @property
    def rate(self) -> float:
        return sum(each.total or 0 for each in self.lines)

    @property
    def by_part(self) -> dict[str, float]:
        """What each part adds to the rate, over all its lines."""
        totals: defaultdict[str, float] = defaultdict(float)
        for each in self.lines:
            if each.total:
                totals[each.line.name] += each.total
        return dict(totals)

    @property
    def unrated(self) -> tuple[RatedLine, ...]:
        return tuple(each for each in self.lines if each.rate is None and each.line.quantity)

    @property
    def complete(self) -> bool:
        return self.rate > 0 and not self.unrated

    @property
    def note(self) -> str:
        """How a study that uses the prediction describes it."""
        parts = show.counted(sum(each.line.quantity for each in self.lines), "part")
        leaning = f" {LEANS_OPTIMISTIC}" if any(each.merged for each in self.lines) else ""
        return f"Parts-count prediction from the bill of materials “{self.name}” ({parts}).{leaning}"

    @property
    def unit_source(self) -> UnitSource:
        return UnitSource.checked(rate_per_million_hours=self.rate, basis="prediction", note=self.note)

    @property
    def sentence(self) -> str:
        if self.unrated:
            return (
                f"{self.name} has no prediction yet: there is no rate for "
                f"{show.counted(len(self.unrated), 'line')}, starting with “{self.unrated[0].line.name}”. "
                f"The rest add up to {show.figure(self.rate)} failures per million hours."
            )
        if not self.rate:
            return f"{self.name} has no parts with a rate yet. Add some below."
        part, rate = max(self.by_part.items(), key=lambda pair: pair[1])
        return (
            f"{self.name} is predicted to fail {show.figure(self.rate)} times per million hours, an MTBF of "
            f"{show.hours(float(f'{MILLION / self.rate:.3g}'))}. The largest part of that, "
            f"{show.percent(rate / self.rate)}, is {part}."
        )

    @property
    def caveats(self) -> tuple[str, ...]:
        found = [LEANS_OPTIMISTIC] if any(each.merged for each in self.lines) else []
        if approximate := sum(each.approximate for each in self.lines):
            found.append(
                f"For {show.counted(approximate, 'line')} the library has only a more general part, quality "
                "or environment."
            )
        if own := sum(each.own_data for each in self.lines):
            found.append(
                f"The field data of {self.bill.product} are behind {show.counted(own, 'line')}, so the "
                "field is not an independent check."
            )
        return tuple(found)


@cached
def predict(workspace: Workspace, as_of: date, bill: Bill) -> Prediction:
    """Each line takes its typed rate, else the component entry of its name, else the nearest merged rate."""
    numbered = descriptions_by_part_number(workspace, [line.part_number for line in bill.lines])
    described = [(line, numbered.get(line.part_number)) for line in bill.lines]
    names = [name for line, other in described for name in (line.description, other) if name]
    entries = entries_named(workspace, names)
    fleet = fleet_records(workspace, as_of)
    levels = {level for name in names for level in _levels(name)}
    library = _Rollups(rollups_of(workspace, fleet, tuple(sorted(levels))))
    own_source = f"{OWN_FLEET}{bill.product}".lower()
    own_records = [record for record in fleet if record.source.lower() == own_source]

    def rated(line: BillLine, by_number: str | None) -> RatedLine:
        if line.rate_per_million_hours is not None:
            return RatedLine(line, line.rate_per_million_hours, "Typed")
        if saved := entries.get(line.description.lower()):
            entry, origin = saved.entry, f"{saved.entry.basis.capitalize()} entry"
            own_data = entry.source.lower() == own_source
            return RatedLine(line, entry.rate_per_million_hours, origin, own_data=own_data)
        codes = _codes(line.quality, line.environment or bill.environment)
        found = [match for name in (line.description, by_number) if (match := library.nearest(name, codes))]
        if not found:
            return RatedLine(line, None, "Not in the library")
        merged, approximate = min(found, key=lambda match: match[1])
        own_data = any(_is_merged_in(record, merged) for record in own_records)
        return RatedLine(line, merged.rate, _origin(merged), merged, approximate, own_data)

    return Prediction(bill, tuple(rated(line, by_number) for line, by_number in described))


def predictions(workspace: Workspace, as_of: date) -> tuple[Prediction, ...]:
    """The saved bills with a rate for every part, for a study to use by ``name``, ``rate`` and ``note``."""
    with workspace.read():
        predicted = [predict(workspace, as_of, saved.body) for saved in saved_bills(workspace)]
    return tuple(each for each in predicted if each.complete)


def field_check(
    workspace: Workspace, as_of: date, prediction: Prediction, confidence: float = DEFAULT_CONFIDENCE
) -> FieldComparison | None:
    """A complete prediction against its product's field rate, if the logs have that product."""
    product = prediction.bill.product
    if not (product and prediction.complete and product.lower() in product_tallies(workspace, as_of)):
        return None
    return compare_with_field(workspace, as_of, product, prediction.rate, confidence)


def attention(workspace: Workspace, as_of: date) -> list[Attention]:
    """A line for each prediction that the field shows to be optimistic."""
    return [
        Attention(
            f"The prediction “{prediction.name}” is optimistic: {show.figure(prediction.rate)} failures per "
            f"million hours, against {show.figure(check.field.rate)} in the field.",
            "parts",
            query=(("tab", "Predictions"),),
        )
        for prediction in predictions(workspace, as_of)
        if (check := field_check(workspace, as_of, prediction)) and check.optimistic
    ]


class _Rollups:
    """Merged rates in hours, to look up by description and codes."""

    def __init__(self, rollups: tuple[MergedRate, ...]) -> None:
        self._by_title: defaultdict[str, dict[_Codes, MergedRate]] = defaultdict(dict)
        for each in rollups:
            if each.unit == "hours":
                self._by_title[each.title.lower()][_codes(each.quality, each.environment)] = each

    def nearest(self, name: str | None, codes: _Codes) -> tuple[MergedRate, bool] | None:
        """The rate, and whether it is only approximate. Quality is given up first, then environment."""
        if not name:
            return None
        *general, own = _levels(name)
        exact = [own + ALL_TYPES, own] if name.lower().endswith(ALL_TYPES) else [own, own + ALL_TYPES]
        wider = [level + suffix for level in reversed(general) for suffix in (ALL_TYPES, "")]
        title = next((title for title in (*exact, *wider) if title in self._by_title), None)
        if title is None:
            return None
        quality, environment = codes
        rates = self._by_title[title]
        used = next(
            each for each in (codes, (None, environment), (quality, None), (None, None)) if each in rates
        )
        return rates[used], title not in exact or used != codes


def _levels(name: str) -> list[str]:
    return description_levels(tidy_description(name.lower().removesuffix(ALL_TYPES)))


def _codes(quality: str | None, environment: str | None) -> _Codes:
    return (
        code_key(quality, QUALITIES) if quality else None,
        code_key(environment, ENVIRONMENTS) if environment else None,
    )


def _is_merged_in(record: FleetRecord, merged: MergedRate) -> bool:
    levels = _levels(record.description)
    own = _codes(record.quality or UNKNOWN_QUALITY, record.environment or UNKNOWN_ENVIRONMENT)
    return merged.description.lower() in (levels if merged.summary else levels[-1:]) and all(
        wanted in (None, code)
        for wanted, code in zip(_codes(merged.quality, merged.environment), own, strict=True)
    )


def _origin(merged: MergedRate) -> str:
    conditions = ", ".join(filter(None, (merged.quality, merged.environment))) or "all conditions"
    bound = ", upper bound" if merged.upper_bound else ""
    return f"{merged.title}: {conditions}, {show.counted(merged.records, 'record')}{bound}"
