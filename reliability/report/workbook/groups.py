"""The sheets that lead from system rates to each configuration's unavailability."""

from collections.abc import Mapping
from dataclasses import dataclass

from reliability.domain.quantities import MILLION
from reliability.domain.study import MOST_INSTALLED, Block, Configuration
from reliability.report.workbook import formulas as fx
from reliability.report.workbook.formulas import Formula
from reliability.report.workbook.layout import PERCENT, RATE, TINY, WHOLE, Sheet, between, one_of
from reliability.report.workbook.rates import SystemCells

CASES = ("observed", "planning", "conservative")

# Keeps LN and EXP within the range of a cell where a rate is zero or a state all but impossible.
_LEAST_RATIO = 1e-300
_LEAST_LOG = -700


@dataclass(frozen=True)
class ConfigurationCells:
    installed: Formula
    required: Formula
    unavailability: Mapping[str, Formula]


@dataclass(frozen=True)
class _BlockCells:
    """``chain`` is whether the spares are cold and the number of crews, for a block that sets either."""

    system: str
    count: Formula
    required: Formula
    installed: Formula
    common_cause: Formula
    chain: tuple[Formula, Formula] | None


def needs_chain(block: Block) -> bool:
    return block.standby or block.crews is not None


@dataclass(frozen=True)
class GroupSheets:
    """Layouts go on ``blocks`` and the working on ``working``. ``states`` is for blocks that need a chain."""

    blocks: Sheet
    working: Sheet
    states: Sheet | None
    systems: Mapping[str, SystemCells]
    mttr_hours: Formula
    confidence: Formula

    def write_headers(self) -> None:
        self.blocks.heading(
            "Layouts",
            "A configuration is blocks in series. A block is one or more groups in series, each working "
            "while its required systems work.",
        )
        self.blocks.header(
            *("Configuration", "System", "Groups", "Required k", "Installed n", "Common cause β"),
            *("Cold standby", "Repair crews"),
            texts=2,
            freeze=True,
        )
        self.working.heading(
            "From rate to unavailability",
            "BETA.DIST(q, a, b) is the chance that at least a of a + b − 1 things are down. It is the "
            "binomial's upper tail, taken directly because 1 − BINOM.DIST would round tiny values to zero.",
        )
        self.working.header(
            *("Configuration", "System", "Case", "Rate λ per million h", "ρ = (1 − β)·λ·MTTR"),
            *("Too few working", "Common cause", "One group", "The block", "With the blocks above"),
            texts=3,
            freeze=True,
        )

    def write(self, configuration: Configuration) -> ConfigurationCells:
        blocks = [self._layout(configuration.name, block) for block in configuration.blocks]
        kinds = len(configuration.systems)
        confidence = self.confidence if kinds == 1 else 1 - (1 - self.confidence) / kinds
        unavailability = {}
        for case in CASES:
            so_far = None
            for block in blocks:
                system = self.systems[block.system]
                rate = system.conservative(confidence) if case == "conservative" else getattr(system, case)
                unavailability[case] = so_far = self._block(configuration.name, block, case, rate, so_far)
        return ConfigurationCells(
            installed=fx.total(block.count * block.installed for block in blocks),
            required=fx.total(block.count * block.required for block in blocks),
            unavailability=unavailability,
        )

    def _layout(self, name: str, block: Block) -> _BlockCells:
        row = self.blocks.row()
        row.text(name)
        row.text(block.system)
        count = row.input(block.count, WHOLE, between(1, 1e6, whole=True))
        most = block.installed if needs_chain(block) else MOST_INSTALLED
        sizes = between(1, most, whole=True)
        required = row.input(block.required, WHOLE, sizes)
        # The chain has a row a state, so its length can't follow a cell.
        installed = row.fixed(most, WHOLE) if needs_chain(block) else row.input(block.installed, WHOLE, sizes)
        common_cause = row.input(block.common_cause, PERCENT, between(0, 1))
        if not needs_chain(block):
            row.fixed("no")
            row.fixed("no limit")
            return _BlockCells(block.system, count, required, installed, common_cause, None)
        standby = row.input("yes" if block.standby else "no", WHOLE, one_of("yes", "no"))
        crews = row.input(block.crews or block.installed, WHOLE, between(1, 1e6, whole=True))
        return _BlockCells(block.system, count, required, installed, common_cause, (standby, crews))

    def _block(
        self, name: str, block: _BlockCells, case: str, rate: Formula, above: Formula | None
    ) -> Formula:
        row = self.working.row()
        for label in (name, block.system, case):
            row.text(label)
        rate = row.formula(rate, RATE)
        ratio = row.formula((1 - block.common_cause) * rate / MILLION * self.mttr_hours, TINY)
        if block.chain and self.states:
            chance = _chain(self.states, f"{name}: {block.system}, {case}", block, *block.chain, ratio)
        else:
            spares = block.installed - block.required
            chance = fx.at_least(spares + 1, block.required, ratio / (1 + ratio))
        too_few = row.formula(chance, TINY)
        shared = block.common_cause * rate / MILLION * self.mttr_hours
        common = row.formula(shared / (1 + shared), TINY)
        group = row.formula(fx.either(too_few, common), TINY)
        whole = row.formula(fx.at_least(1, block.count, group), TINY)
        return row.formula(fx.either(above, whole) if above else whole, TINY, "result")


def _chain(
    sheet: Sheet, title: str, block: _BlockCells, standby: Formula, crews: Formula, ratio: Formula
) -> Formula:
    """The long-run weight of each number of systems down, in logarithms, and the share with too few left."""
    sheet.heading(title)
    sheet.header(
        "Systems down", "Running", "Under repair", "Log of weight", "Weight", "Too few working", texts=0
    )
    rows = [sheet.row() for _ in range(block.installed.value + 1)]
    downs, logs = [], []
    running: Formula | None = None
    for number, row in enumerate(rows):
        down = row.fixed(number)
        working, ran_before = block.installed - down, running
        running = row.formula(fx.IF(standby.equals("yes"), fx.MIN(working, block.required), working))
        repairing = row.formula(fx.MIN(down, crews))
        if ran_before is None:
            logs.append(row.fixed(0, RATE))
        else:
            step = fx.LN(fx.MAX(ratio, _LEAST_RATIO) * ran_before / repairing)
            logs.append(row.formula(logs[-1] + step, RATE))
        downs.append(down)
    foot = sheet.row()
    foot.text("Largest, and totals")
    foot.skip(2)
    largest = foot.formula(fx.MAX(fx.span(logs)), RATE)
    weights, lost = [], []
    for row, down, log in zip(rows, downs, logs, strict=True):
        weights.append(row.formula(fx.EXP(fx.MAX(log - largest, _LEAST_LOG)), TINY))
        lost.append(row.formula(fx.IF(down > block.installed - block.required, weights[-1], 0), TINY))
    every = foot.formula(fx.SUM(fx.span(weights)), TINY)
    return fx.IF(ratio > 0, foot.formula(fx.SUM(fx.span(lost)), TINY) / every, 0)
