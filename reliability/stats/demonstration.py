"""Fixed-length reliability demonstration tests, in the manner of MIL-HDBK-781."""

from dataclasses import dataclass

from scipy.special import pdtr

from reliability.domain.errors import InputError
from reliability.stats.checks import check_positive
from reliability.stats.mtbf import chi_square
from reliability.stats.thresholds import first_count

_MOST_FAILURES = 10**6


@dataclass(frozen=True)
class DemonstrationPlan:
    """Run ``hours`` in all, repairing what fails, and accept on at most ``accept_failures``.

    ``lower_mtbf`` is the MTBF to be shown (θ₁), and ``upper_mtbf`` the one that ought to pass (θ₀).
    """

    lower_mtbf: float
    upper_mtbf: float
    hours: float
    accept_failures: int

    @property
    def customer_risk(self) -> float:
        """The true chance of passing a product whose MTBF is only the lower one (β)."""
        return self.chance_of_passing(self.lower_mtbf)

    @property
    def supplier_risk(self) -> float:
        """The true chance of failing a product whose MTBF is the upper one (α)."""
        return 1 - self.chance_of_passing(self.upper_mtbf)

    def chance_of_passing(self, true_mtbf: float) -> float:
        return float(pdtr(self.accept_failures, self.hours / true_mtbf))


def demonstration_plan(
    lower_mtbf: float, discrimination_ratio: float = 3, supplier_risk: float = 0.1, customer_risk: float = 0.1
) -> DemonstrationPlan:
    """The shortest fixed-length test with neither risk above its limit. Assumes a constant failure rate.

    Accepting on c failures, the customer's risk β needs T ≥ θ₁·χ²(1 − β; 2c + 2)/2, and the supplier's
    risk α needs T ≤ θ₀·χ²(α; 2c + 2)/2. The plan takes the smallest c for which both can hold.
    """
    check_positive(lower_mtbf=lower_mtbf, discrimination_ratio=discrimination_ratio)
    for name, risk in (("supplier_risk", supplier_risk), ("customer_risk", customer_risk)):
        if not 0 < risk < 0.5:
            raise InputError(f"{name} is {risk!r}; it must be between 0 and 0.5, such as 0.1 for 10%.")

    def shortest(failures: int) -> float:
        return chi_square(1 - customer_risk, 2 * failures + 2) / 2

    def longest(failures: int) -> float:
        return discrimination_ratio * chi_square(supplier_risk, 2 * failures + 2) / 2

    failures = first_count(lambda count: shortest(count) <= longest(count), _MOST_FAILURES)
    if failures is None:
        raise InputError(
            f"discrimination_ratio is {discrimination_ratio!r}; it must be well above 1, such as 1.5, 2 or 3."
        )
    upper_mtbf = discrimination_ratio * lower_mtbf
    return DemonstrationPlan(lower_mtbf, upper_mtbf, shortest(failures) * lower_mtbf, failures)
