"""Which configurations meet the customer's target, and which of those is cheapest?"""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from reliability.analysis.studies.evidence import Evidence, gather_evidence
from reliability.domain.study import Configuration, Study, Verdict
from reliability.stats.redundancy import (
    group_unavailability,
    in_series,
    system_unavailability,
    unavailability,
)
from reliability.stats.series import SeriesRates, series_rates
from reliability.store.workspace import Workspace


@dataclass(frozen=True)
class ConfigurationResult:
    """One configuration against its target. Each unavailability is a long-run share of time.

    ``rates`` are its systems' rates, each bounded so that together they hold at the study's confidence.
    ``assumed_units`` have a typed or predicted rate, so a verdict with any rests on an assumption.
    """

    configuration: Configuration
    rates: Mapping[str, SeriesRates]
    mttr_hours: float
    cost: float
    allowed_unavailability: float
    observed_unavailability: float
    unavailability: float
    conservative_unavailability: float
    assumed_units: tuple[str, ...]

    @property
    def name(self) -> str:
        return self.configuration.name

    @property
    def installed(self) -> int:
        return self.configuration.installed

    @property
    def availability(self) -> float:
        return 1 - self.unavailability

    @property
    def target(self) -> float:
        return 1 - self.allowed_unavailability

    @property
    def system_unavailabilities(self) -> dict[str, float]:
        """One system of each kind on its own, at the planning rate."""
        return {
            name: system_unavailability(rate.planning, self.mttr_hours) for name, rate in self.rates.items()
        }

    @property
    def group_unavailabilities(self) -> tuple[float, ...]:
        """One group of each block, at the planning rate."""
        return tuple(
            group_unavailability(block, self.rates[block.system].planning, self.mttr_hours)
            for block in self.configuration.blocks
        )

    @property
    def verdict(self) -> Verdict:
        """Met if even the conservative rates meet the target, missed if even the observed ones fail it."""
        if self.conservative_unavailability <= self.allowed_unavailability:
            return Verdict.MET
        if self.observed_unavailability > self.allowed_unavailability:
            return Verdict.MISSED
        return Verdict.NOT_PROVEN


@dataclass(frozen=True)
class StudyResult:
    study: Study
    evidence: Evidence
    mttr_hours: float
    systems: Mapping[str, SeriesRates]
    configurations: tuple[ConfigurationResult, ...]

    def __getitem__(self, name: str) -> ConfigurationResult:
        return {each.name: each for each in self.configurations}[name]

    @property
    def cheapest(self) -> ConfigurationResult | None:
        """The least cost among those met; the more available where costs tie."""
        met = (each for each in self.configurations if each.verdict is Verdict.MET)
        return min(met, key=lambda each: (each.cost, each.unavailability), default=None)

    @property
    def featured(self) -> ConfigurationResult | None:
        """The one to talk about: the cheapest that is met, or else the one that comes closest."""
        return self.cheapest or min(
            self.configurations,
            key=lambda each: (
                each.verdict is Verdict.MISSED,
                each.conservative_unavailability / each.allowed_unavailability,
            ),
            default=None,
        )


def assess_study(workspace: Workspace, study: Study, as_of: date | None = None) -> StudyResult:
    """Judge each of a study's configurations on the workspace's field data as of a day (default today)."""
    return assess(study, gather_evidence(workspace, study, as_of or date.today()))


def assess(study: Study, evidence: Evidence) -> StudyResult:
    return StudyResult(
        study=study,
        evidence=evidence,
        mttr_hours=evidence.mttr_hours(study),
        systems={
            name: series_rates(evidence.units_of(study, name), study.confidence) for name in study.systems
        },
        configurations=tuple(assess_configuration(study, evidence, each) for each in study.configurations),
    )


def assess_configuration(
    study: Study, evidence: Evidence, configuration: Configuration
) -> ConfigurationResult:
    # Bonferroni: the bounds of several kinds of system must all hold at once.
    confidence = 1 - (1 - study.confidence) / len(configuration.systems)
    rates = {name: series_rates(evidence.units_of(study, name), confidence) for name in configuration.systems}
    mttr_hours = evidence.mttr_hours(study)

    def at(case: str) -> float:
        return unavailability(
            configuration.blocks, {name: getattr(rate, case) for name, rate in rates.items()}, mttr_hours
        )

    assumed = (unit.name for rate in rates.values() for unit in rate.units if not unit.evidence)
    return ConfigurationResult(
        configuration=configuration,
        rates=rates,
        mttr_hours=mttr_hours,
        cost=study.costs.of(configuration),
        allowed_unavailability=allowed_unavailability(study, configuration.required),
        observed_unavailability=at("observed"),
        unavailability=at("planning"),
        conservative_unavailability=at("conservative"),
        assumed_units=tuple(dict.fromkeys(assumed)),
    )


def allowed_unavailability(study: Study, required: int) -> float:
    """What the target leaves for downtime. A target per system is raised to the systems required."""
    # In decimals, because 1 − 0.999 as floats is a little more than the contract allows.
    allowed = float(1 - Decimal(str(study.target)))
    return in_series((allowed,), times=required) if study.target_per == "system" else allowed
