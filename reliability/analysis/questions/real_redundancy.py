"""Is the redundancy real? What cold standby, a single repair crew and common cause do to it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from reliability.analysis.questions.search import WORTHWHILE_GAIN
from reliability.analysis.studies.availability import ConfigurationResult, StudyResult, assess_configuration
from reliability.domain import quantities as show
from reliability.domain.study import MOST_INSTALLED, Block

# A share often taken for like equipment with no special separation. It only ever illustrates.
TYPICAL_COMMON_CAUSE = 0.05
_SPARES_FEWER, _SPARES_MORE = 2, 3


@dataclass(frozen=True)
class SpareStep:
    """The configuration with ``added`` more spares in every group, without common cause and with it."""

    added: int
    independent: ConfigurationResult
    with_common_cause: ConfigurationResult


@dataclass(frozen=True)
class RealRedundancy:
    """``supposed_share`` is a common-cause share tried on every block; ``None`` means the study's own.

    ``variants`` are the configuration under other assumptions, by name.
    """

    supposed_share: float | None
    steps: tuple[SpareStep, ...]
    variants: tuple[tuple[str, ConfigurationResult], ...]

    @property
    def spare_gain(self) -> float | None:
        """The share of downtime that one more spare in every group removes, under common cause."""
        return self._gain(lambda step: step.with_common_cause)

    @property
    def independent_spare_gain(self) -> float | None:
        return self._gain(lambda step: step.independent)

    @property
    def wiped_out(self) -> bool:
        """Whether another spare would be worth having but for common cause."""
        gain, without = self.spare_gain, self.independent_spare_gain
        return gain is not None and without is not None and gain < WORTHWHILE_GAIN <= without

    @property
    def sentence(self) -> str:
        now = next(step for step in self.steps if step.added == 0).with_common_cause
        premise = (
            "With the study's common cause"
            if self.supposed_share is None
            else f"If {show.percent(self.supposed_share)} of failures took down a whole group at once"
        )
        finding = (
            f"{premise}, downtime {'is' if self.supposed_share is None else 'would be'} "
            f"{show.downtime_a_year(now.unavailability)} a year and the verdict “{now.verdict}”."
        )
        if self.spare_gain is None or self.independent_spare_gain is None:
            return finding
        gain = "less than 0.1%" if self.spare_gain < 0.001 else show.percent(self.spare_gain, 2)
        cut = f"cut downtime by {gain}, against {show.percent(self.independent_spare_gain)} without"
        if self.wiped_out:
            return (
                f"{finding} Common cause wipes out the benefit of another spare: it would {cut}. "
                "Separate power, siting and maintenance would do more."
            )
        return f"{finding} Another spare in every group would {cut} common cause."

    def _gain(self, case: Callable[[SpareStep], ConfigurationResult]) -> float | None:
        down = {step.added: case(step).unavailability for step in self.steps}
        return max(0, 1 - down[1] / down[0]) if 1 in down and down[0] else None


def real_redundancy(
    result: StudyResult, option: ConfigurationResult, common_cause: float | None = None
) -> RealRedundancy:
    """What further spares are worth under common cause, and the configuration under other assumptions.

    ``common_cause`` is a share to try on every block. By default the blocks' own shares are used, or, where
    they have none, a typical 5%.
    """
    blocks = option.configuration.blocks
    if common_cause is None and not has_common_cause(option):
        common_cause = TYPICAL_COMMON_CAUSE
    shared = (
        blocks if common_cause is None else [block.changed(common_cause=common_cause) for block in blocks]
    )

    def judged(base: Iterable[Block], added: int = 0, **changes: object) -> ConfigurationResult:
        changed = [block.changed(installed=block.installed + added, **changes) for block in base]
        return assess_configuration(
            result.study, result.evidence, option.configuration.changed(blocks=changed)
        )

    fewest = -min(_SPARES_FEWER, *(block.spares for block in blocks))
    most = min(_SPARES_MORE, *(MOST_INSTALLED - block.installed for block in blocks))
    alternatives = {
        "Spares kept switched off": judged(blocks, standby=True),
        "Spares kept running": judged(blocks, standby=False),
        "One repair crew a group": judged(blocks, crews=1),
        "Every repair starts at once": judged(blocks, crews=None),
        f"Common cause {show.percent(common_cause)}": judged(shared),
        "No common cause": judged(blocks, common_cause=0),
    }
    return RealRedundancy(
        supposed_share=common_cause,
        steps=tuple(
            SpareStep(added, judged(blocks, added, common_cause=0), judged(shared, added))
            for added in range(fewest, most + 1)
        ),
        variants=(
            ("As in the study", option),
            *(
                (name, each)
                for name, each in alternatives.items()
                if each.configuration != option.configuration
            ),
        ),
    )


def has_common_cause(option: ConfigurationResult) -> bool:
    return any(block.common_cause for block in option.configuration.blocks)
