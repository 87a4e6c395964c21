import pytest

from reliability.stats.spread import spread


def test_the_factors_of_nprd_95():
    assert spread(1, 0.6827) == pytest.approx((0.22, 4.5), rel=0.015)
    assert spread(1, 0.9) == pytest.approx((0.085, 11.8), rel=0.003)
