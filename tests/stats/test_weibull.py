import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

from reliability.domain.errors import InputError, NoEstimateError
from reliability.stats.life.data import LifeData
from reliability.stats.life.weibull import fit_weibull

FIVE_OF_105 = LifeData.from_ages([1, 2, 3, 4, 5, 6], [1, 1, 1, 1, 1, 0], [1, 1, 1, 1, 1, 100])


def mixed_sample(units):
    """Late entry, censoring, exact failures and failures found at an inspection, all together."""
    random = np.random.default_rng(7)
    life, entry = (
        100 * random.weibull(1.7, units),
        random.uniform(0, 20, units) * (random.random(units) < 0.5),
    )
    life, entry = life[life > entry], entry[life > entry]
    watched = entry + random.uniform(10, 120, len(life))
    failed, age = life <= watched, np.minimum(life, watched)
    inspected = failed & (random.random(len(age)) < 0.5)
    last_working = np.where(inspected, np.maximum(entry, age // 25 * 25), age)
    return np.where(inspected, age // 25 * 25 + 25, age), failed, entry, last_working


def plain_log_likelihood(sample, shape, scale):
    age, failed, entry, last_working = sample
    weibull, between = stats.weibull_min(shape, scale=scale), last_working < age
    return (
        weibull.logpdf(age[failed & ~between]).sum()
        + np.log(weibull.sf(last_working[between]) - weibull.sf(age[between])).sum()
        + weibull.logsf(age[~failed]).sum()
        - weibull.logsf(entry).sum()
    )


def fitted(sample, **options):
    age, failed, entry, last_working = sample
    return fit_weibull(LifeData.from_ages(age, failed, entry=entry, last_working=last_working), **options)


def highest(function, low, high):
    return -optimize.minimize_scalar(lambda value: -function(value), bounds=(low, high)).fun


def test_heavily_censored_published_example():
    fit = fit_weibull(FIVE_OF_105)
    assert (fit.shape.value, fit.scale.value) == pytest.approx((1.21554, 71.832), rel=1e-5)
    assert stats.weibull_min.cdf(fit.b10.value, fit.shape.value, scale=fit.scale.value) == pytest.approx(0.1)


def test_mixed_data_agree_with_a_general_optimiser():
    sample = mixed_sample(60)
    peak = optimize.minimize(
        lambda logs: -plain_log_likelihood(sample, *np.exp(logs)),
        [0.3, 4.5],
        method="Nelder-Mead",
        options={"xatol": 1e-7},
    )
    fit = fitted(sample)
    assert (fit.shape.value, fit.scale.value) == pytest.approx(np.exp(peak.x), rel=1e-5)
    exponential = highest(lambda scale: plain_log_likelihood(sample, 1, scale), 20, 500)
    assert fit.exponential_p_value == pytest.approx(stats.chi2.sf(2 * (-peak.fun - exponential), 1), rel=1e-5)


def test_likelihood_ratio_bounds_lie_where_the_profile_has_fallen_by_half_chi_square():
    sample = mixed_sample(30)
    fit = fitted(sample)
    assert fit.bounds == "likelihood ratio"
    edge = plain_log_likelihood(sample, fit.shape.value, fit.scale.value) - stats.chi2.ppf(0.9, 1) / 2

    def at_shape(shape):
        return highest(lambda scale: plain_log_likelihood(sample, shape, scale), 40, 400)

    def at_life(age, share):
        hazard = -math.log(1 - share)
        return highest(lambda shape: plain_log_likelihood(sample, shape, age / hazard ** (1 / shape)), 0.5, 4)

    profiles = [
        *map(at_shape, fit.shape.interval),
        *(at_life(age, 1 - 1 / math.e) for age in fit.scale.interval),
        *(at_life(age, 0.1) for age in fit.b10.interval),
    ]
    assert profiles == pytest.approx([edge] * 6, abs=2e-3)


def test_fisher_bounds_agree_with_a_numerical_hessian():
    sample = mixed_sample(400)
    fit = fitted(sample)
    assert fit.bounds == "Fisher matrix"
    peak, steps = np.log([fit.shape.value, fit.scale.value]), 1e-3 * np.eye(2)

    def second_difference(one, other):
        corners = [(a * b, peak + a * one + b * other) for a in (1, -1) for b in (1, -1)]
        return sum(sign * plain_log_likelihood(sample, *np.exp(logs)) for sign, logs in corners) / 4e-6

    information = -np.array([[second_difference(one, other) for other in steps] for one in steps])
    margins = stats.norm.ppf(0.95) * np.sqrt(np.diag(np.linalg.inv(information)))
    assert (fit.shape.lower, fit.scale.lower) == pytest.approx(np.exp(peak - margins), rel=1e-5)
    assert (fit.shape.upper, fit.scale.upper) == pytest.approx(np.exp(peak + margins), rel=1e-5)


def test_grouping_and_the_unit_of_age_change_nothing():
    one_by_one = LifeData.from_ages(1e9 * np.array([1, 2, 3, 4, 5] + [6] * 100), [1] * 5 + [0] * 100)
    fit, grouped = fit_weibull(one_by_one), fit_weibull(FIVE_OF_105)
    assert fit.shape.interval == pytest.approx(grouped.shape.interval)
    assert np.divide(fit.scale.interval, 1e9) == pytest.approx(grouped.scale.interval)


def test_a_failure_at_age_zero_is_dead_on_arrival():
    data = LifeData.from_ages([0, 1, 2, 3, 4, 5, 6], [1] * 6 + [0], [2, 1, 1, 1, 1, 1, 100])
    assert (data.dead_on_arrival, data.failures) == (2, 5)
    assert fit_weibull(data).shape.value == pytest.approx(1.21554, rel=1e-5)


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (LifeData.from_ages([5, 9], [0, 0]), "no failure"),
        (LifeData.from_ages([5, 9], [0, 1]), "only failure is at the greatest age"),
        (LifeData.from_ages([9, 9, 9], [0, 1, 1]), "All the failures are at the greatest age"),
        (LifeData.from_ages([9, 20], [1, 0], [1, 0]), "only failure is at the greatest age"),
        (LifeData.from_ages([1, 1], [1, 0], [3, 97], last_working=[0, 1]), "Another period"),
        (LifeData.from_ages([1, 3], [1, 0], [3, 97], last_working=[0, 3]), "so early"),
        (LifeData.from_ages([101, 102, 900], [1, 1, 0], entry=100), "so early"),
    ],
)
def test_where_no_estimate_exists_it_says_why(data, reason):
    with pytest.raises(NoEstimateError, match=reason):
        fit_weibull(data)


@pytest.mark.parametrize("age", [-1, math.nan, math.inf])
def test_an_impossible_age_is_refused(age):
    with pytest.raises(InputError, match="ages has"):
        LifeData.from_ages([3, age], [1, 0])


ROWS = st.tuples(
    st.integers(1, 2000), st.booleans(), st.integers(1, 1000), st.sampled_from([0, 0.5, 1]), st.booleans()
)


@pytest.mark.filterwarnings("error")
@given(st.lists(ROWS, min_size=1, max_size=6))
def test_any_data_give_ordered_bounds_or_a_reason(rows):
    age, failed, quantity, seen, late = np.array(rows, dtype=float).T
    last_working = np.where(failed, seen * age, age)
    data = LifeData.from_ages(age, failed, quantity, entry=late * last_working / 2, last_working=last_working)
    try:
        fit = fit_weibull(data)
    except NoEstimateError:
        return
    for estimate in (fit.shape, fit.scale, fit.b10):
        assert 0 <= estimate.lower <= estimate.value <= estimate.upper
    assert sum(weight for weight, _ in fit.alternatives()) == pytest.approx(1)
