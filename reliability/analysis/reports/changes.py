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
NEW_FAILURES = "New or removed failures"
RECLASSIFIED = "Reclassifications"
SETTINGS = "Settings"

_NOUNS = (
    (SETTINGS, "changed setting", "changed settings"),
    (HOURS, "product's hours", "products' hours"),
    (RECLASSIFIED, "reclassification", "reclassifications"),
    (NEW_FAILURES, "failure entry added or removed", "failure entries added or removed"),
)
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
        listed = ", ".join(show.counted(counts[cause], *nouns) for cause, *nouns in _NOUNS if counts[cause])
        return f"{self._effect} In all: {listed}." if self.steps else f"{listed}."

    @property
    def _effect(self) -> str:
        first, last = self.steps[0], self.steps[-1]
        old, new = first.followed, last.followed
        verdict = "stays" if old.verdict is new.verdict else f"went from {old.verdict} to"
        effect = f"“{old.name}” {verdict} {new.verdict}"
        if old.name != new.name:
            effect = f"“{old.name}” is no longer in the study, and “{new.name}” is {new.verdict}"
        elif abs(net := last.shortfall - first.shortfall) > _NOTICEABLE_NINES:
            _, cause = max((net * (b.shortfall - a.shortfall), b.cause) for a, b in pairwise(self.steps))
            effect += f". It stands {'worse' if net > 0 else 'better'} mostly through {cause.lower()}"
        if first.recommended == last.recommended:
            return f"{effect}."
        return f"{effect}. " + (
            f"“{last.recommended}” is now recommended." if last.recommended else "None is met now."
        )


def compare(before: Basis, after: Basis) -> Changes:
    pairs = _paired(before, after)
    changes = (
        *_hours(before, after),
        *filter(None, map(_failure_change, pairs)),
        *_summarised_failures(before, after),
        *_settings(before, after),
    )
    order = [cause for cause, *_ in _NOUNS]
    return Changes(
        tuple(sorted(changes, key=lambda change: order.index(change.cause))), _steps(before, after, pairs)
    )


def _by_name(basis: Basis) -> dict[str, Tally]:
    return {tally.name.lower(): tally for tally in basis.products}


def _shared(before: Basis, after: Basis) -> list[tuple[Tally, Tally]]:
    later = _by_name(after)
    return [(tally, later[key]) for key, tally in _by_name(before).items() if key in later]


def _paired(before: Basis, after: Basis) -> list[Pair]:
    """Failures are told apart by what the log says, since a file that is imported afresh has new rows."""
    # A product that a study takes up or drops is a change of setting, not a flood of failures.
    ignored = _by_name(before).keys() ^ _by_name(after).keys() if before.mttr_hours else set()
    sides: defaultdict[object, tuple[list[FailureRecord], list[FailureRecord]]] = defaultdict(
        lambda: ([], [])
    )
    for side, basis in enumerate((before, after)):
        for each in basis.failures:
            product, serial = (each.product or "").lower(), (each.serial or "").lower()
            if product not in ignored:
                sides[product, serial, each.reference, each.failed, each.quantity][side].append(each)
    return [pair for earlier, later in sides.values() for pair in zip_longest(earlier, later)]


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


def _failure_change(pair: Pair) -> Change | None:
    old, new = pair
    record = new or old
    if record is None or _standing(old) == _standing(new):
        return None
    names = (record.product or "Unmatched", record.serial, record.reference, record.failed.date())
    what = ", ".join(str(name) for name in names if name) + f" × {record.quantity}" * (record.quantity > 1)
    if old and new:
        why = f"{new.reason} ({new.decided_by})" if new.reason else "as the log now has it"
        return Change(RECLASSIFIED, what, _standing(old), _standing(new), why)
    why = (new.description or "") if new else "no longer in the logs by the as-of date"
    return Change(NEW_FAILURES, what, _standing(old), _standing(new), why)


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
            yield Change(
                NEW_FAILURES, tallies[1].name, f"{old:,}", f"{new:,}", "failures in service summaries"
            )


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
        NEW_FAILURES: [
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
