"""Which layouts are worth having, and which is the cheapest that meets the target?"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from reliability.analysis.questions.outage import period_words
from reliability.analysis.questions.what_if import system_rates
from reliability.analysis.studies.availability import ConfigurationResult, StudyResult, assess_configuration
from reliability.domain import quantities as show
from reliability.domain.errors import InputError
from reliability.domain.study import MOST_INSTALLED, Block, Configuration, Need, Search, Study, Verdict
from reliability.stats.allocation import Allocation, efficient_allocations
from reliability.stats.outage import FirstOutage, shock_rate
from reliability.stats.redundancy import block_unavailability

# Listed besides the cheapest that is met: the layout with no spares, and this many on either side.
CHEAPER_LISTED, DEARER_LISTED = 20, 3
# Paying more is worth listing only where it cuts the downtime by this share.
WORTHWHILE_GAIN = 0.1
# No more spares are tried once all that they could still gain is this share of what is allowed.
_NEGLIGIBLE = 1e-9


@dataclass(frozen=True)
class Layout:
    """A layout that the search found. ``acceptable`` means met, and within any limit on outage risk."""

    option: ConfigurationResult
    outage_probability: float
    acceptable: bool
    in_study: bool


@dataclass(frozen=True)
class SearchResult:
    """The layouts worth having, cheapest first.

    No acceptable layout of equal groups of the allowed sizes, listed or not, costs less than ``cheapest``.
    """

    study: Study
    search: Search
    layouts: tuple[Layout, ...]

    @property
    def cheapest(self) -> Layout | None:
        return next((layout for layout in self.layouts if layout.acceptable), None)

    @property
    def sentence(self) -> str:
        last = self.layouts[-1].option
        aim = show.target(last.target)
        if limit := self.search.outage_limit:
            period = period_words(self.study.period_hours)
            aim += f" with an outage risk of at most {show.percent(limit)} in {period}"
        if self.cheapest is None:
            return f"No layout is shown to meet {aim}, however many spares it has. {self._obstacle}"
        option = self.cheapest.option
        cost = f", costing {show.figure(option.cost)}" if self.study.costs.given else ""
        assumed = f" This rests on an assumed rate for {', '.join(option.assumed_units)}."
        return (
            f"The cheapest layout that meets {aim} is {option.configuration.layout}: "
            f"{show.counted(option.installed, 'system')}{cost}.{assumed if option.assumed_units else ''}"
        )

    @property
    def _obstacle(self) -> str:
        needs = self.search.needs
        obstacles = [
            *(["common cause"] if any(need.common_cause for need in needs) else []),
            *(["the limit on repair crews"] if any(need.crews for need in needs) else []),
        ] or [f"the limit of {MOST_INSTALLED:,} systems in a group"]
        return f"What stands in the way is {' or '.join(obstacles)}."


def search_layouts(result: StudyResult, search: Search | None = None) -> SearchResult:
    """Find the layouts worth having, for ``search`` or else the study's own `search_settings`.

    Each need is divided into equal groups with equal spares, and spares are allocated among the needs
    exactly. A layout is judged as any configuration is; its outage risk is at the planning rate.
    """
    study = result.study
    search = search_settings(study, search)
    if not search.needs:
        raise InputError("search.needs is missing: say how many systems of each kind are required.")
    for number, need in enumerate(search.needs, start=1):
        if need.system not in study.systems:
            known = ", ".join(study.systems)
            raise InputError(f"search.needs.{number}.system: “{need.system}” is not one of: {known}.")
    found = _Explorer(result, search).worthwhile()
    return SearchResult(study, search, tuple(_layout(result, search, each.blocks) for each in found))


def search_settings(study: Study, search: Search | None = None) -> Search:
    """``search`` or the study's own. Where it states no needs, they are those of the first configuration."""
    search = search or study.search
    if search.needs or not study.configurations:
        return search
    required: Counter[tuple[str, bool, int | None, float]] = Counter()
    for block in study.configurations[0].blocks:
        required[block.system, block.standby, block.crews, block.common_cause] += block.count * block.required
    needs = [
        {
            "system": system,
            "required": count,
            "standby": standby,
            "crews": crews,
            "common_cause": common_cause,
        }
        for (system, standby, crews, common_cause), count in required.items()
    ]
    return search.changed(needs=needs)


def editable_needs(study: Study) -> list[tuple[str, Need | None]]:
    """Each of the study's systems with its needs, or with ``None``. A lost system's needs drop out."""
    current = [need for need in study.search.needs if need.system in study.systems]
    needs = search_settings(study, study.search.changed(needs=current)).needs
    unneeded = study.systems.keys() - {need.system for need in needs}
    return [
        *((need.system, need) for need in needs),
        *((system, None) for system in study.systems if system in unneeded),
    ]


def with_layouts(study: Study, layouts: Iterable[Layout]) -> Study:
    """The study with those of these layouts that it lacks, each under a name of its own."""
    configurations = {each.name: each for each in study.configurations}
    for layout in layouts:
        new = layout.option.configuration
        if not _is_among(new.blocks, configurations.values()):
            names = (new.name, *(f"{new.name} ({number})" for number in range(2, len(configurations) + 2)))
            name = next(name for name in names if name not in configurations)
            configurations[name] = new.changed(name=name)
    return study.changed(configurations=tuple(configurations.values()))


class _Explorer:
    """Tries ever dearer layouts until it has the cheapest that is acceptable and a few beyond, or all."""

    def __init__(self, result: StudyResult, search: Search) -> None:
        self.study, self.mttr_hours = result.study, result.mttr_hours
        self.needs, self.limit = search.needs, search.outage_limit
        # Every layout has the same kinds and number required, so the same rates and the same target.
        bare = _assessed(result, [need.block(max(need.sizes), 0) for need in self.needs])
        self.allowed = bare.allowed_unavailability
        self.planning, self.conservative = system_rates(bare, "planning"), system_rates(bare, "conservative")
        self.choice = cache(self._choice)
        self.cut_short = False

    def worthwhile(self) -> list[Allocation]:
        prices = (self.study.costs.systems.get(need.system, 1) for need in self.needs)
        extra_cost = 4 * min(filter(None, prices), default=1)
        while True:
            self.cut_short = False
            parts = [list(self._choices(need, extra_cost)) for need in self.needs]
            # With every choice in hand, every combination of them can be afforded too.
            front = efficient_allocations(parts, extra_cost if self.cut_short else math.inf)
            cheaper, rest = self._split(front)
            if len(rest) > DEARER_LISTED or not self.cut_short:
                return cheaper[:1] + cheaper[1:][-CHEAPER_LISTED:] + rest[: DEARER_LISTED + 1]
            extra_cost *= 2

    def _split(self, front: Sequence[Allocation]) -> tuple[list[Allocation], list[Allocation]]:
        """The worthwhile layouts before the first that is acceptable, and from that one on."""
        cheaper: list[Allocation] = []
        rest: list[Allocation] = []
        for each in front:
            acceptable = each.unavailability <= self.allowed and each.outage_probability <= (self.limit or 1)
            listed = rest if acceptable else cheaper
            gains = not listed or each.unavailability < (1 - WORTHWHILE_GAIN) * listed[-1].unavailability
            if gains and (acceptable or not rest):
                listed.append(each)
        return cheaper, rest

    def _choices(self, need: Need, extra_cost: float) -> Iterator[Allocation]:
        cost = self.study.costs.of_block
        budget = cost(need.block(max(need.sizes), 0)) + extra_cost
        for size in need.sizes:
            best = self._unavailability(need.block(size, MOST_INSTALLED - size))
            # Without spares, smaller groups gain nothing unless each brings its own crew.
            fewest = 0 if need.crews or size == max(need.sizes) else 1
            for spares in range(fewest, MOST_INSTALLED - size + 1):
                if cost(need.block(size, spares)) > budget:
                    self.cut_short = True
                    break
                choice = self.choice(need, size, spares)
                yield choice
                if self._is_as_good_as_any(choice, best):
                    break

    def _choice(self, need: Need, size: int, spares: int) -> Allocation:
        block = need.block(size, spares)
        down = self._unavailability(block)
        if self.limit is None:
            risk = 0.0
        elif down > self.allowed:
            risk = 1.0  # It misses the target by itself, so its risk isn't worth working out.
        else:
            risk = FirstOutage.of([block], self.planning, self.mttr_hours).chance_within(
                self.study.period_hours
            )
        return Allocation((block,), self.study.costs.of_block(block), down, risk)

    def _is_as_good_as_any(self, choice: Allocation, best_unavailability: float) -> bool:
        """Whether further spares could gain nothing that counts, in downtime or in outage risk."""
        if best_unavailability > self.allowed:
            return (1 - WORTHWHILE_GAIN) * choice.unavailability <= best_unavailability
        least_risk = -math.expm1(-shock_rate(choice.blocks, self.planning) * self.study.period_hours)
        return choice.unavailability - best_unavailability <= _NEGLIGIBLE * self.allowed and (
            self.limit is None
            or least_risk > self.limit
            or choice.outage_probability - least_risk <= _NEGLIGIBLE * self.limit
        )

    def _unavailability(self, block: Block) -> float:
        return block_unavailability(block, self.conservative[block.system], self.mttr_hours)


def _layout(result: StudyResult, search: Search, blocks: Sequence[Block]) -> Layout:
    option = _assessed(result, blocks)
    first = FirstOutage.of(blocks, system_rates(option, "planning"), result.mttr_hours)
    risk = first.chance_within(result.study.period_hours)
    return Layout(
        option=option,
        outage_probability=risk,
        acceptable=option.verdict is Verdict.MET and risk <= (search.outage_limit or 1),
        in_study=_is_among(blocks, result.study.configurations),
    )


def _assessed(result: StudyResult, blocks: Sequence[Block]) -> ConfigurationResult:
    unnamed = Configuration(name="Layout", blocks=tuple(blocks))
    # Short enough to leave room for a number that tells it from a namesake.
    named = unnamed.changed(name=unnamed.layout[:190])
    return assess_configuration(result.study, result.evidence, named)


def _is_among(blocks: Sequence[Block], configurations: Iterable[Configuration]) -> bool:
    return any(Counter(blocks) == Counter(each.blocks) for each in configurations)
