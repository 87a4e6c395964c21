import numpy as np
import pytest

from reliability.domain.errors import InputError, NoEstimateError
from reliability.stats.renewal import apparent_rate, life_from_population, mean_life, renewals


def test_the_renewal_function_where_nprd_95_prints_20_and_82_percent():
    assert renewals(0.5, 3) == pytest.approx(0.1183, abs=5e-5)
    assert renewals(1, 3) == pytest.approx(0.6723, abs=5e-5)


@pytest.mark.parametrize("age_ratio", [0.01, 1, 30, 500])
def test_without_wear_out_failures_are_in_proportion_to_age(age_ratio):
    assert renewals(age_ratio, 1) == pytest.approx(age_ratio, rel=1e-4)


@pytest.mark.parametrize(("age_ratio", "shape"), [(1.5, 0.5), (2, 2), (1.9, 6), (3, 10)])
def test_the_renewal_function_agrees_with_simulated_replacements(age_ratio, shape):
    failure_ages = np.random.default_rng(1).weibull(shape, (100_000, 25)).cumsum(axis=1)
    counts = (failure_ages <= age_ratio).sum(axis=1)
    assert renewals(age_ratio, shape) == pytest.approx(counts.mean(), abs=4 * counts.std() / 100_000**0.5)


@pytest.mark.parametrize("shape", [0.5, 3, 10])
def test_the_solution_meets_its_asymptote(shape):
    settled = 40 * mean_life(shape)
    assert renewals(settled * 0.99999, shape) == pytest.approx(renewals(settled * 1.00001, shape), rel=2e-3)


def test_the_motor_of_nprd_95_lasts_1070_hours_not_1260():
    assert life_from_population(359, 960, 789_000, 3).scale_hours == pytest.approx(1070, abs=0.5)


@pytest.mark.parametrize(("failures", "population"), [(1, 10**7), (50, 100), (10**5, 10)])
@pytest.mark.parametrize("shape", [0.5, 10])
def test_a_life_is_found_for_any_share_failed(failures, population, shape):
    life = life_from_population(failures, population, 1e6, shape)
    assert renewals(life.hours_each / life.scale_hours, shape) == pytest.approx(failures / population)


def test_characteristic_life_over_mean_life():
    assert [1 / mean_life(shape) for shape in (2, 4)] == pytest.approx([1.128, 1.103], abs=5e-4)


def test_the_apparent_rate_settles_at_one_over_the_mean_life():
    ages, rates = apparent_rate(8, 3)
    assert rates[0] == pytest.approx(0, abs=0.01)
    assert rates[ages > 6] == pytest.approx(1.11985, abs=1e-3)


def test_refusals():
    with pytest.raises(NoEstimateError, match="Nothing has failed"):
        life_from_population(0, 10, 1000, 3)
    with pytest.raises(InputError, match="shape is 40"):
        life_from_population(1, 10, 1000, 40)
    with pytest.raises(InputError, match="population is 0"):
        life_from_population(1, 0, 1000, 3)
