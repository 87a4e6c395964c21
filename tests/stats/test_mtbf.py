import math

import numpy as np
import pytest
from scipy.stats import poisson

from reliability.domain.errors import InputError
from reliability.stats.mtbf import estimate_mtbf


def test_two_sided_interval():
    # NIST/SEMATECH e-Handbook of Statistical Methods: 800 hours, 2 failures.
    assert estimate_mtbf(800, 2).interval == pytest.approx((127.069, 2251.229), abs=5e-4)
    assert estimate_mtbf(800, 2, failure_terminated=True).interval[0] == pytest.approx(168.639, abs=5e-4)


@pytest.mark.parametrize(("failures", "lower"), [(0, 4342.94), (2, 1878.88)])
def test_one_sided_bound(failures, lower):
    assert estimate_mtbf(10_000, failures).lower == pytest.approx(lower, abs=5e-3)


@pytest.mark.parametrize(
    ("hours", "failures", "rate", "lower"),
    [(170_000, 0, 4.0773, 73_830.1), (113_400, 1, 8.8183, 29_153.8), (109_000, 0, 6.3591, 47_338.1)],
)
def test_the_units_of_mccollin_and_disney(hours, failures, rate, lower):
    estimate = estimate_mtbf(hours, failures)
    assert estimate.planning_rate == pytest.approx(rate, abs=5e-5)
    assert estimate.lower == pytest.approx(lower, abs=0.05)
    assert estimate.fit == pytest.approx(1000 * rate, abs=0.05)
    assert estimate.annual_failure_rate == pytest.approx(rate * 8760e-6, rel=1e-4)


@pytest.mark.parametrize("failure_terminated", [False, True])
def test_no_failure_gives_a_bound_but_no_mtbf(failure_terminated):
    estimate = estimate_mtbf(1000, 0, failure_terminated=failure_terminated)
    assert (estimate.mtbf, estimate.interval[1]) == (None, None)
    assert estimate.lower == pytest.approx(1000 / math.log(10))


def test_no_hours_give_no_figure():
    estimate = estimate_mtbf(0, 3)
    assert (estimate.mtbf, estimate.lower, estimate.interval, estimate.fit) == (
        None,
        None,
        (None, None),
        None,
    )


def test_the_bounds_are_the_mtbfs_at_which_the_count_is_just_plausible():
    rng = np.random.default_rng(781)
    for _ in range(50):
        hours, failures, confidence = rng.uniform(1, 1e8), int(rng.integers(1, 5000)), rng.uniform(0.5, 0.999)
        estimate = estimate_mtbf(hours, failures, confidence)
        assert poisson.cdf(failures, hours / estimate.lower) == pytest.approx(1 - confidence)
        assert poisson.sf(failures - 1, hours / estimate.interval[1]) == pytest.approx((1 - confidence) / 2)


@pytest.mark.parametrize(
    ("arguments", "named"),
    [((-1, 0), "hours"), ((math.nan, 0), "hours"), ((1, 1.5), "failures"), ((1, 1, 90), "confidence")],
)
def test_a_bad_argument_is_named(arguments, named):
    with pytest.raises(InputError, match=named):
        estimate_mtbf(*arguments)
