import pytest
from scipy import stats

from reliability.stats.spares import protection, spares_for


def test_protection_of_the_case_study():
    assert [protection(spares, 0.291133) for spares in range(3)] == pytest.approx(
        [0.74742, 0.96501, 0.99669], abs=5e-6
    )


@pytest.mark.parametrize("demand", [1e-6, 0.29, 3, 17.5, 123_456])
@pytest.mark.parametrize("level", [0.5, 0.95, 0.9999])
def test_the_stock_is_the_poisson_quantile(level, demand):
    assert spares_for(level, demand) == stats.poisson.ppf(level, demand)
