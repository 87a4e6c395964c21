"""A safety function's probability of failure on demand: sensor, logic solver and final element in series."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import ROUND_CEILING, Decimal

from reliability.analysis.fmeda.assessment import Fmeda
from reliability.analysis.fmeda.worksheets import FMEDAS, stored_fmeda
from reliability.domain import quantities as show
from reliability.domain.errors import InputError
from reliability.domain.fmeda import STAGES, SafetyFunction, Stage
from reliability.stats.safety import ClassRates, DemandFailure, demand_failure, sil_band, summed
from reliability.store.documents import Saved, Shelf
from reliability.store.workspace import Workspace

SavedFunction = Saved[SafetyFunction]

NOT_A_CERTIFICATE = (
    "A band is not a certification. A SIL also depends on hardware fault tolerance and on how the "
    "equipment was developed, and neither is checked here."
)

_FUNCTIONS = Shelf("safety function", SafetyFunction)


@dataclass(frozen=True)
class StageResult:
    """``rates`` are one channel's, from ``worksheets`` and the stage's typed rates."""

    name: str
    stage: Stage
    worksheets: tuple[Fmeda, ...]
    rates: ClassRates
    demand: DemandFailure

    @property
    def origin(self) -> str:
        typed = self.stage.dangerous_detected_fit or self.stage.dangerous_undetected_fit
        return " + ".join(
            (*(sheet.settings.name for sheet in self.worksheets), *(["typed rates"] if typed else []))
        )

    @property
    def sil(self) -> int | None:
        return sil_band(self.demand.probability) if self.rates.dangerous else None

    @property
    def caveats(self) -> list[str]:
        found = [
            f"{self.name}: the worksheet “{sheet.settings.name}” has problems, so its rates may be wrong."
            for sheet in self.worksheets
            if sheet.problems
        ]
        return [*found, f"{self.name}: {self.warning}"] if self.warning else found

    @property
    def warning(self) -> str | None:
        if self.demand.approximation_holds:
            return None
        return (
            f"Undetected rate × proof-test interval is {show.figure(self.demand.undetected_per_test)}. "
            "Above 0.1 the formulas are only rough, so test more often."
        )


@dataclass(frozen=True)
class FunctionResult:
    function: SafetyFunction
    stages: tuple[StageResult, ...]

    @property
    def probability(self) -> float:
        return min(1, math.fsum(stage.demand.probability for stage in self.stages))

    @property
    def lacking(self) -> list[str]:
        """The stages with no dangerous rate. Nothing is perfect, so there is no band until they have one."""
        return [stage.name.lower() for stage in self.stages if not stage.rates.dangerous]

    @property
    def sil(self) -> int | None:
        return None if self.lacking else sil_band(self.probability)

    @property
    def sentence(self) -> str:
        if self.lacking:
            return f"Give the {' and the '.join(self.lacking)} a dangerous failure rate to see the SIL band."
        largest = max(self.stages, key=lambda stage: stage.demand.probability)
        total = math.fsum(stage.demand.probability for stage in self.stages)
        target = self.function.target_sil
        against = (
            f", which {'meets' if (self.sil or 0) >= target else 'misses'} the target of SIL {target}"
            if target
            else ""
        )
        return (
            f"{demand_sentence(self.probability)}{against}. The {largest.name.lower()} accounts for "
            f"{show.percent(largest.demand.probability / total if total else 0, 2)} of that."
        )

    @property
    def caveats(self) -> list[str]:
        return [caveat for stage in self.stages for caveat in stage.caveats]


def demand_sentence(probability: float) -> str:
    """Without its full stop."""
    band = sil_band(probability)
    odds = f"1 demand in {math.floor(1 / probability):,}" if probability > 1e-12 else "almost no demand"
    place = f"in the SIL {band} band" if band else "short of every SIL band"
    return f"It fails on {odds} (PFD {probability_at_most(probability)}): {place}"


def probability_at_most(probability: float) -> str:
    return f"{rounded_up(probability):.2e}"


def rounded_up(probability: float) -> float:
    """To three digits."""
    exact = Decimal(f"{probability:.12g}")
    return float(exact.quantize(Decimal(1).scaleb(exact.adjusted() - 2), ROUND_CEILING))


def assess_stage(name: str, stage: Stage, worksheets: Sequence[Fmeda]) -> StageResult:
    typed = ClassRates(
        dangerous_detected=stage.dangerous_detected_fit, dangerous_undetected=stage.dangerous_undetected_fit
    )
    rates = summed([typed, *(sheet.rates for sheet in worksheets)])
    demand = demand_failure(
        rates,
        stage.voting,
        proof_test_hours=stage.proof_test_hours,
        repair_hours=stage.repair_hours,
        common_cause=stage.common_cause,
    )
    return StageResult(name, stage, tuple(worksheets), rates, demand)


def assess_function(workspace: Workspace, function: SafetyFunction) -> FunctionResult:
    with workspace.read():
        stages = (
            assess_stage(name, stage, [stored_fmeda(workspace, key) for key in stage.worksheets])
            for name, stage in zip(STAGES, function.stages, strict=True)
        )
        return FunctionResult(function, tuple(stages))


def saved_functions(workspace: Workspace) -> tuple[SavedFunction, ...]:
    return _FUNCTIONS.all(workspace)


def save_function(
    workspace: Workspace, function: SafetyFunction, *, replacing: SavedFunction | None = None
) -> SavedFunction:
    """Store a new function, or an edit of ``replacing``, which is refused if that has changed since."""
    with workspace.write(changes_logs=False):
        for stage in function.stages:
            for key in stage.worksheets:
                FMEDAS.entry(workspace, key)
        return _FUNCTIONS.replace(workspace, function.name, function, replacing)


def delete_function(workspace: Workspace, saved: SavedFunction) -> None:
    _FUNCTIONS.delete(workspace, saved.name, version=saved.version)


def functions_using(workspace: Workspace, key: str) -> list[SafetyFunction]:
    functions = (saved.body for saved in saved_functions(workspace))
    return [each for each in functions if any(key in stage.worksheets for stage in each.stages)]


def delete_fmeda(workspace: Workspace, key: str) -> None:
    """Refused while a safety function rests on it, which would otherwise look better than it is."""
    with workspace.write(changes_logs=False):
        for function in functions_using(workspace, key):
            raise InputError(
                f"The safety function “{function.name}” takes its rates from this worksheet. Change or "
                "delete that first."
            )
        FMEDAS.delete(workspace, key)
