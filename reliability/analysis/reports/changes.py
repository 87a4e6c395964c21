"""What changed between two issues of a report, and how much each change moved the result."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import pairwise, zip_longest

from reliability.analysis.data_quality import LogState
from reliability.analysis.studies.availability import ConfigurationResult, assess
from reliability.analysis.studies.evidence import Evidence
from reliability.domain import quantities as show
from reliability.domain.reports import Basis, FailureRecord
from reliability.domain.study import Study
from reliability.domain.tally import Tally

HOURS = "Operating hours"
FAILURES = "New, removed or corrected failures"
RECLASSIFIED = "Reclassifications"
SETTINGS = "Settings"
ADDED = "New failures"
REMOVED = "Removed failures"
CORRECTED = "Corrected failures"
SUMMARISED = "Service summaries"

# What is said of one change of each cause and of several, in the order in which they are listed.
_CLAUSES = {
    SETTINGS: ("one setting changed", "{:,} settings changed"),
    HOURS: ("the operating hours of one product changed", "the operating hours of {:,} products changed"),
    RECLASSIFIED: ("one failure was reclassified", "{:,} failures were reclassified"),
    CORRECTED: ("one failure's entry was corrected", "the entries of {:,} failures were corrected"),
    ADDED: ("one failure was added", "{:,} failures were added"),
    REMOVED: ("one failure was removed", "{:,} failures were removed"),
    SUMMARISED: (
        "the service summaries give a new failure count for one product",
        "the service summaries give new failure counts for {:,} products",
    ),
}
_REASONS = {
    HOURS: "the change in operating hours",
    FAILURES: "the change in the failures logged",
    RECLASSIFIED: "the reclassification of failures",
    SETTINGS: "the change of settings",
}
_ABSENT = "none"
_NOTICEABLE_NINES = 1e-6

Pair = tuple[FailureRecord | None, FailureRecord | None]


@dataclass(frozen=True)
class Change:
    cause: str
    what: str
    before: str
    after: str
    why: str = ""


@dataclass(frozen=True)
class Step:
    """The configuration followed, and the one recommended, with ``cause`` and every cause before it."""

    cause: str
    followed: ConfigurationResult
    recommended: str | None

    @property
    def shortfall(self) -> float:
        """By how many nines the conservative figure is short of the target. Below zero, it is met."""
        followed = self.followed
        return show.nines(followed.allowed_unavailability) - show.nines(followed.conservative_unavailability)


@dataclass(frozen=True)
class Changes:
    """``steps`` lead from the earlier result to the later. Only a study's report has them."""

    changes: tuple[Change, ...]
    steps: tuple[Step, ...]

    @property
    def sentence(self) -> str:
        counts = Counter(change.cause for change in self.changes)
        if not counts:
            return "Nothing that the figures rest on has changed."
        *others, last = (
            (one if counts[cause] == 1 else several.format(counts[cause]))
            for cause, (one, several) in _CLAUSES.items()
            if counts[cause]
        )
        listed = f"{', '.join(others)} and {last}" if others else last
        return " ".join((*self._effect(), f"Since the earlier report, {listed}."))

    def _effect(self) -> Iterator[str]:
        if not self.steps:
            return
        first, last = self.steps[0], self.steps[-1]
        old, new = first.followed, last.followed
        net = last.shortfall - first.shortfall
        moved = old.name == new.name and abs(net) > _NOTICEABLE_NINES
        if old.name != new.name:
            yield f"“{old.name}” is no longer in the study. With “{new.name}” the target is {new.verdict}."
        elif old.verdict is not new.verdict:
            yield f"With “{old.name}” the target was {old.verdict} and is now {new.verdict}."
        else:
            margins = ("more room", "less room") if last.shortfall <= 0 else ("a smaller gap", "a wider gap")
            margin = f", with {margins[net > 0]} than before" * moved
            yield f"“{old.name}” still has the verdict “{new.verdict}”{margin}."
        if moved:
            _, cause = max((net * (b.shortfall - a.shortfall), b.cause) for a, b in pairwise(self.steps))
            yield f"The main reason is {_REASONS[cause]}."
        if first.recommended != last.recommended:
            yield f"“{last.recommended}” is now recommended." if last.recommended else "None is met now."


def compare(before: Basis, after: Basis) -> Changes:
    pairs = _paired(before, after)
    changes = (
        *_hours(before, after),
        *(change for pair in pairs for change in _failure_changes(*pair)),
        *_summarised_failures(before, after),
        *_settings(before, after),
    )
    order = list(_CLAUSES)
    return Changes(
        tuple(sorted(changes, key=lambda change: order.index(change.cause))), _steps(before, after, pairs)
    )


def _by_name(basis: Basis) -> dict[str, Tally]:
    return {tally.name.lower(): tally for tally in basis.products}


def _shared(before: Basis, after: Basis) -> list[tuple[Tally, Tally]]:
    later = _by_name(after)
    return [(tally, later[key]) for key, tally in _by_name(before).items() if key in later]


def _paired(before: Basis, after: Basis) -> list[Pair]:
    """By row, then by what the log says, since a file that is undone and imported afresh has new rows."""
    # A product that a study takes up or drops is a change of setting, not a flood of failures.
    ignored = _by_name(before).keys() ^ _by_name(after).keys() if before.mttr_hours else set()
    earlier, later = (
        [each for each in basis.failures if (each.product or "").lower() not in ignored]
        for basis in (before, after)
    )
    kept = {each.id for each in earlier if each.id is not None} & {each.id for each in later}
    sides: defaultdict[object, tuple[list[FailureRecord], list[FailureRecord]]] = defaultdict(
        lambda: ([], [])
    )
    for side, records in enumerate((earlier, later)):
        for each in records:
            logged = tuple(text.lower() for text in _particulars(each).values())
            sides[each.id if each.id in kept else logged][side].append(each)
    return [pair for old, new in sides.values() for pair in zip_longest(old, new)]


def _particulars(record: FailureRecord) -> dict[str, str]:
    return {
        "product": record.product or _ABSENT,
        "serial": record.serial or _ABSENT,
        "reference": record.reference or _ABSENT,
        "date": f"{record.failed:%Y-%m-%d %H:%M:%S}".removesuffix(" 00:00:00"),
        "quantity": f"{record.quantity:,}",
    }


def _hours(before: Basis, after: Basis) -> Iterator[Change]:
    days = (after.as_of - before.as_of).days
    for old, new in _shared(before, after):
        if abs(new.hours - old.hours) < 0.5:
            continue
        reasons = (
            (days != 0, f"counted to {after.as_of} instead of {before.as_of}"),
            (new.units != old.units, f"{new.units:,} units instead of {old.units:,}"),
            (before.settings.get(old.name) != after.settings.get(new.name), "its settings changed"),
        )
        why = "; ".join(reason for applies, reason in reasons if applies) or "the logs changed"
        yield Change(HOURS, new.name, show.hours(old.hours), show.hours(new.hours), why)


def _failure_changes(old: FailureRecord | None, new: FailureRecord | None) -> Iterator[Change]:
    standings = _standing(old), _standing(new)
    if old and new:
        was, now = _particulars(old), _particulars(new)
        if fields := [field for field in was if was[field].lower() != now[field].lower()]:
            before, after = (", ".join(each[field] for field in fields) for each in (was, now))
            yield Change(CORRECTED, _named(new), before, after, f"its {' and '.join(fields)} changed")
        if standings[0] != standings[1]:
            why = f"{new.reason} ({new.decided_by})" if new.reason else "as the log now has it"
            yield Change(RECLASSIFIED, _named(new), *standings, why)
    elif new:
        yield Change(ADDED, _named(new), *standings, new.description or "")
    elif old:
        yield Change(REMOVED, _named(old), *standings, "no longer in the logs by the as-of date")


def _named(record: FailureRecord) -> str:
    names = (record.product or "Unmatched", record.serial, record.reference, record.failed.date())
    return ", ".join(str(name) for name in names if name) + f" × {record.quantity}" * (record.quantity > 1)


def _standing(record: FailureRecord | None) -> str:
    if record is None:
        return _ABSENT
    if not record.reviewed:
        return "relevant (unreviewed)"
    return ("relevant" if record.relevant else "excluded") + f" ({record.category})" * bool(record.category)


def _summarised_failures(before: Basis, after: Basis) -> Iterator[Change]:
    """A service summary gives a count of failures and no entries."""
    listed = _relevant_entries(before), _relevant_entries(after)
    for tallies in _shared(before, after):
        old, new = (
            each.relevant - count[each.name.lower()] for each, count in zip(tallies, listed, strict=True)
        )
        if old != new:
            yield Change(SUMMARISED, tallies[1].name, f"{old:,}", f"{new:,}", "failures in service summaries")


def _relevant_entries(basis: Basis) -> Counter[str]:
    counts: Counter[str] = Counter()
    for each in basis.failures:
        counts[(each.product or "").lower()] += each.quantity * each.relevant
    return counts


def _settings(before: Basis, after: Basis) -> Iterator[Change]:
    shared = before.settings.keys() & after.settings.keys()
    old, new = (dict(_flat(_stated(basis, shared))) for basis in (before, after))
    for key in old | new:
        if old.get(key) != new.get(key):
            yield Change(SETTINGS, key, old.get(key, _ABSENT), new.get(key, _ABSENT))


def _stated(basis: Basis, products: set[str]) -> dict[str, object]:
    study = basis.study
    return {
        **(study.model_dump(exclude={"configurations"}) if study else {}),
        "configuration": {each.name: each.layout for each in study.configurations} if study else {},
        "product": {name: dict(each) for name, each in basis.settings.items() if name in products},
        "mttr_hours": basis.mttr_hours,
        "confidence": basis.confidence,
        "period_start": basis.period_start,
        "fieldrel version": basis.version,
    }


def _flat(values: Mapping[str, object], prefix: str = "") -> Iterator[tuple[str, str]]:
    """Nested settings as a name and a text each, named as a study file names them."""
    for key, value in values.items():
        if isinstance(value, Mapping):
            yield from _flat(value, f"{prefix}{key}: ")
        elif value not in (None, "", ()):
            text = ", ".join(value) if isinstance(value, tuple) else str(value)
            yield prefix + key, f"{value:.15g}" if isinstance(value, float) else text


def _steps(before: Basis, after: Basis, pairs: list[Pair]) -> tuple[Step, ...]:
    """Bring in one cause at a time, following the configuration that the earlier report featured."""
    if not (before.study and after.study and before.mttr_hours and after.mttr_hours):
        return ()
    reclassified: Counter[str] = Counter()
    for old, new in pairs:
        if old and new:
            reclassified[(new.product or "").lower()] += new.quantity * (new.relevant - old.relevant)
    later = _by_name(after)
    final = [later.get(tally.name.lower(), tally) for tally in before.products]
    stages = {
        HOURS: [
            replace(old, hours=new.hours or old.hours)
            for old, new in zip(before.products, final, strict=True)
        ],
        FAILURES: [
            replace(new, relevant=max(0, new.relevant - reclassified[new.name.lower()])) for new in final
        ],
        RECLASSIFIED: final,
    }
    first = _step("Earlier report", before, before.study, None)
    followed = first.followed.name
    between = (
        _step(cause, before.model_copy(update={"products": tuple(tallies)}), before.study, followed)
        for cause, tallies in stages.items()
    )
    return (first, *between, _step(SETTINGS, after, after.study, followed))


def _step(cause: str, basis: Basis, study: Study, configuration: str | None) -> Step:
    evidence = Evidence(basis.as_of, basis.products, Tally("Unmatched"), None, LogState(True, True, True, 0))
    result = assess(study.changed(mttr_source="typed", mttr_hours=basis.mttr_hours), evidence)
    named = [each for each in result.configurations if each.name == configuration]
    followed = next(filter(None, (*named, result.featured)))
    return Step(cause, followed, result.cheapest.name if result.cheapest else None)
