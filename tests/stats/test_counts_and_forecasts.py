import math

import numpy as np
import pytest
from scipy import stats

from reliability.stats.life.counts import control_limits, find_outliers
from reliability.stats.life.data import LifeData
from reliability.stats.life.forecast import Running, forecast_at_constant_rate, forecast_by_age
from reliability.stats.life.weibull import fit_weibull


def test_control_limits_are_poisson_quantiles():
    means = np.array([1e-9, 0.001, 0.3, 2, 6.7, 40, 5000])
    lower, upper = control_limits(means)
    assert lower.tolist() == stats.poisson.ppf(0.00135, means).tolist()
    assert upper.tolist() == stats.poisson.ppf(0.99865, means).tolist()
    assert np.ravel(control_limits(np.zeros(1))).tolist() == [0, 0]


def test_one_bad_group_does_not_make_the_others_look_good():
    found = find_outliers(np.array([200.0, 20, 22, 18]), np.ones(4), 0.05)
    assert found.worse.tolist() == [True, False, False, False]
    assert not found.better.any()
    exact = stats.binomtest(200, 260, 0.25, alternative="greater").pvalue
    assert found.p_values[0] == pytest.approx(2 * 4 * exact, rel=1e-9, abs=0)


def test_a_good_group_stands_out_too():
    found = find_outliers(np.array([2.0, 20, 22, 18, 21, 19]), np.ones(6), 0.05)
    assert (found.better.nonzero()[0].tolist(), found.worse.any()) == ([0], False)


def test_groups_that_are_alike_are_flagged_within_the_stated_rate():
    random = np.random.default_rng(11)
    hours = random.uniform(5, 100, 15)
    runs = [find_outliers(random.poisson(hours).astype(float), hours, 0.05) for _ in range(2000)]
    assert np.mean([(run.worse | run.better).any() for run in runs]) <= 0.05


def test_a_constant_rate_forecast_is_negative_binomial():
    running = Running(np.array([10.0]), np.array([[0.0, 1000, 2000]]), repaired=True)
    forecast = forecast_at_constant_rate(running, 10_000, 8, 0.9)
    assert [each.value for each in forecast.periods] == pytest.approx([8, 8])
    assert forecast.total.interval == (stats.nbinom.ppf(0.05, 8, 1 / 3), stats.nbinom.ppf(0.95, 9, 1 / 3))


def test_with_no_failure_the_forecast_is_not_zero():
    total = forecast_at_constant_rate(Running(np.ones(1), np.array([[0.0, 500]]), True), 500, 0, 0.9).total
    assert (total.value, total.lower, total.upper) == (pytest.approx(math.log(2)), 0, 4)


def test_the_interval_covers_what_then_happens():
    random = np.random.default_rng(2)
    covered = []
    for _ in range(150):
        life, age = 60 * random.weibull(2, 400), random.uniform(1, 24, 400)
        failed = life <= age
        fit = fit_weibull(LifeData.from_ages(np.minimum(life, age), failed))
        running = Running(np.ones((~failed).sum()), np.add.outer(age[~failed], [0, 12]), repaired=False)
        total = forecast_by_age(running, fit).total
        covered.append(total.lower <= (~failed & (life <= age + 12)).sum() <= total.upper)
    assert 0.9 <= np.mean(covered) < 1
