"""A configuration judged again on evidence that is a little different."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Literal

from reliability.analysis.studies.availability import ConfigurationResult
from reliability.analysis.studies.evidence import Evidence
from reliability.domain.study import Verdict

Case = Literal["observed", "planning", "conservative"]


def system_rates(option: ConfigurationResult, case: Case) -> dict[str, float]:
    """Each system's rate per million hours."""
    return {name: getattr(rates, case) for name, rates in option.rates.items()}


def products_behind(option: ConfigurationResult) -> tuple[str, ...]:
    """The products whose field data give the configuration its rates."""
    units = (unit for rates in option.rates.values() for unit in rates.units)
    return tuple(dict.fromkeys(tally.name for unit in units for tally in unit.evidence))


def with_more(
    evidence: Evidence, *, failures: Mapping[str, int] | None = None, hours: Mapping[str, float] | None = None
) -> Evidence:
    """The evidence with further relevant failures and operating hours, each given by product."""
    products = (
        replace(
            tally,
            relevant=tally.relevant + (failures or {}).get(tally.name, 0),
            hours=tally.hours + (hours or {}).get(tally.name, 0),
        )
        for tally in evidence.products
    )
    return replace(evidence, products=tuple(products))


def badness(option: ConfigurationResult) -> tuple[int, float]:
    """A sort key that puts the worst outcome for the supplier last."""
    return list(Verdict).index(option.verdict), option.conservative_unavailability
