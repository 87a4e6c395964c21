"""One part's mode records merged into a distribution."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from reliability.analysis.modes.rules import Rulebook
from reliability.domain import quantities as show
from reliability.domain.modes import MOST_MODES, NOT_INHERENT, ModeRecord, wording_key
from reliability.domain.parts import ALL_TYPES
from reliability.domain.problems import Problem
from reliability.stats.mode_shares import CutOff, cut_off, quantities_from_percentages


class Standing(StrEnum):
    """Whether a mode is in the normalised distribution, or why not. Modes are listed in this order."""

    MAIN = "main mode"
    RARE = "rare, under Other"
    NOT_INHERENT = "not inherent"
    DROPPED = "dropped"
    NOT_REPORTED = "not reported"


@dataclass(frozen=True)
class Counted:
    """A record with the quantity that it counts as, which for a percentage is derived."""

    record: ModeRecord
    quantity: int | None


@dataclass(frozen=True)
class Mode:
    """``share`` is of all failures, ``normalised_share`` of the main modes, ``inherent_share`` of those and
    the rare ones. A mode has ``None`` for a share that it is no part of."""

    name: str
    standing: Standing
    quantity: int | None
    share: float | None
    normalised_share: float | None
    inherent_share: float | None
    records: tuple[Counted, ...]


@dataclass(frozen=True)
class Distribution:
    """How a part fails, the most frequent main mode first. ``problems`` are assumptions made on the way."""

    part: str
    modes: tuple[Mode, ...]
    cut_off: CutOff
    problems: tuple[Problem, ...]

    def total(self, *standings: Standing) -> int:
        """The failures in modes of those standings, or in all."""
        return sum(mode.quantity or 0 for mode in self.modes if mode.standing in (standings or Standing))

    @property
    def inherent(self) -> tuple[Mode, ...]:
        return tuple(mode for mode in self.modes if mode.inherent_share)

    @property
    def records(self) -> tuple[ModeRecord, ...]:
        return tuple(each.record for mode in self.modes for each in mode.records)

    @property
    def sources(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(record.source for record in self.records))

    @property
    def sentence(self) -> str:
        failures = show.counted(self.total(), "failure")
        if not self.total():
            return f"{self.part}: no source says how often its modes occur."
        if not self.inherent:
            return f"{self.part}: {failures}, but none in a known mode of the part itself."
        first = self.inherent[0]
        leaders = [f"“{mode.name}”" for mode in self.inherent if mode.quantity == first.quantity]
        among = f"{show.percent(first.normalised_share)} of the {self.total(Standing.MAIN):,}"
        scope = "failures" if self.total(Standing.MAIN) == self.total() else "failures in its main modes"
        if len(self.inherent) == 1:
            return f"{self.part} has one known mode, {leaders[0]}: {first.quantity:,} of its {failures}."
        if len(leaders) == 1:
            return f"{self.part} fails most often as {leaders[0]}: {among} {scope}."
        named = " and ".join(leaders) if len(leaders) == 2 else f"{len(leaders):,} modes"
        return f"{self.part} has no single leading mode: {named} each have {among} {scope}."

    @property
    def notes(self) -> tuple[str, ...]:
        """What a reader must know about the normalised shares."""
        if not self.cut_off.tied:
            return ()
        return (
            f"{len(self.cut_off.kept):,} modes are kept instead of {MOST_MODES}: they are tied, so a higher "
            "cut-off would leave none. Merge some of them.",
        )


def distribution_of(part: str, records: Sequence[ModeRecord], rulebook: Rulebook) -> Distribution:
    """Add the sources' quantities mode by mode, then normalise. A sub-type's own groupings come first."""
    rules = rulebook.for_part(part.removesuffix(ALL_TYPES))
    own_rules = {name: rulebook.for_part(name) for name in {record.part for record in records}}
    counted, problems = _counted(records)
    grouped: defaultdict[str, list[Counted]] = defaultdict(list)
    names: dict[str, str] = {}
    for each in sorted(counted, key=lambda each: -(each.quantity or 0)):
        name = rules.mode_of(own_rules[each.record.part].mode_of(each.record.wording))
        grouped[names.setdefault(wording_key(name), name)].append(each)
    quantities = {name: sum(each.quantity or 0 for each in group) for name, group in grouped.items()}
    total = sum(quantities.values())
    dropped = {name for name in quantities if rules.drops(name)}
    inherent = {name: n for name, n in quantities.items() if name not in NOT_INHERENT and name not in dropped}
    cut = cut_off(inherent, total)
    inherent_total, main_total = sum(inherent.values()), sum(inherent[name] for name in cut.kept)

    def mode(name: str, quantity: int) -> Mode:
        if name in dropped:
            standing = Standing.DROPPED
        elif not quantity:
            standing = Standing.NOT_REPORTED
        elif name not in inherent:
            standing = Standing.NOT_INHERENT
        else:
            standing = Standing.MAIN if name in cut.kept else Standing.RARE
        return Mode(
            name=name,
            standing=standing,
            quantity=quantity or None,
            share=quantity / total if quantity else None,
            normalised_share=quantity / main_total if standing is Standing.MAIN else None,
            inherent_share=quantity / inherent_total if inherent.get(name) else None,
            records=tuple(grouped[name]),
        )

    modes = sorted(
        (mode(name, quantity) for name, quantity in quantities.items()),
        key=lambda mode: (list(Standing).index(mode.standing), -(mode.quantity or 0), mode.name.lower()),
    )
    return Distribution(part, tuple(modes), cut, tuple(problems))


def _counted(records: Sequence[ModeRecord]) -> tuple[list[Counted], list[Problem]]:
    counted, problems = [], []
    in_percent: defaultdict[tuple[str, str], list[ModeRecord]] = defaultdict(list)
    for record in records:
        if record.quantity is None and record.percent is not None:
            in_percent[record.part.lower(), record.source.lower()].append(record)
        else:
            counted.append(Counted(record, record.quantity))
    for group in in_percent.values():
        percentages = [record.percent or 0 for record in group]
        counted += map(Counted, group, quantities_from_percentages(percentages))
        whole, first = sum(percentages), group[0]
        if whole and abs(whole - 100) > 1e-6:
            message = (
                f"The percentages of “{first.part}” from {first.source} add up to {show.figure(whole, 5)}, "
                "so they were rescaled to 100."
            )
            problems.append(Problem(first.file, first.row, "percent", message))
    return counted, problems
