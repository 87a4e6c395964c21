import numpy as np
import pytest
from scipy import stats

from reliability.domain.errors import InputError
from reliability.stats.demonstration import demonstration_plan


def test_the_shortest_plan_is_the_handbooks_plan_xv_d():
    """MIL-HDBK-781 rounds it to 9.3 times the lower MTBF, and accepts on 5."""
    plan = demonstration_plan(1000, 3, 0.1, 0.1)
    assert (plan.hours, plan.accept_failures) == (pytest.approx(9275, abs=0.5), 5)
    assert plan.customer_risk == pytest.approx(0.1)
    assert plan.supplier_risk == pytest.approx(stats.poisson.sf(5, plan.hours / 3000))


@pytest.mark.parametrize(("ratio", "supplier", "customer"), [(1.5, 0.1, 0.1), (2, 0.2, 0.05), (30, 0.3, 0.3)])
def test_no_shorter_test_keeps_both_risks(ratio, supplier, customer):
    plan = demonstration_plan(1, ratio, supplier, customer)
    assert plan.supplier_risk <= supplier
    assert plan.customer_risk == pytest.approx(customer)
    hours, accept = np.meshgrid(np.linspace(0, 0.9999 * plan.hours, 400), np.arange(80))
    kept = (stats.poisson.cdf(accept, hours) <= customer) & (
        stats.poisson.sf(accept, hours / ratio) <= supplier
    )
    assert not kept.any()


@pytest.mark.parametrize("terms", [{"discrimination_ratio": 1}, {"supplier_risk": 10}, {"customer_risk": 0}])
def test_impossible_terms_are_named(terms):
    with pytest.raises(InputError, match=next(iter(terms))):
        demonstration_plan(1000, **terms)
