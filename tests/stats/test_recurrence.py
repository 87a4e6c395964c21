import numpy as np
import pytest
from scipy import stats

from reliability.stats.life.constant_rate import Kind, judge_rate
from reliability.stats.life.curves import kaplan_meier, mean_cumulative_function
from reliability.stats.life.data import Histories, LifeData
from reliability.stats.life.trend import trend_test
from reliability.stats.life.weibull import fit_weibull

NIST_AGES = [5, 40, 43, 175, 389, 712, 747, 795, 1299, 1478]


def trend_of(histories):
    return trend_test(histories.risk_set, histories.failure_age, histories.failure_count)


def one_system(ages, watched_until=1000):
    return Histories.from_events([watched_until], np.zeros(len(ages)), ages)


def test_the_nist_growth_test():
    system = one_system(NIST_AGES, 1500)
    assert trend_of(system).laplace == pytest.approx(-1.327, abs=5e-4)
    assert fit_weibull(system.every_failure()).shape.value == pytest.approx(0.537229, rel=1e-6)
    chi_square = 2 * np.log(1500 / np.array(NIST_AGES)).sum()
    assert trend_of(system).early_p_value == pytest.approx(stats.chi2.sf(chi_square, 20))


def test_units_that_leave_when_they_fail_raise_no_false_alarm():
    lives = stats.expon.ppf((np.arange(500) + 0.5) / 500)
    assert abs(trend_of(Histories.from_events(lives, np.arange(500), lives)).laplace) < 0.2


def test_early_failures_are_seen_even_where_late_ones_balance_them():
    bathtub = trend_of(one_system([*np.linspace(1, 10, 10), *np.linspace(900, 999, 10)]))
    assert bathtub.p_value > 0.5
    assert judge_rate(bathtub, None) is Kind.EARLY_LIFE


def test_a_handful_of_failures_is_too_little_either_way():
    assert judge_rate(trend_of(one_system([1, 2, 3, 4])), None) is Kind.TOO_LITTLE_DATA
    assert judge_rate(trend_of(one_system(np.linspace(100, 900, 9))), None) is Kind.TOO_LITTLE_DATA
    assert judge_rate(trend_of(one_system(np.linspace(100, 900, 10))), None) is Kind.STEADY


def test_mcf_variance_allows_for_a_unit_that_keeps_failing():
    mcf = mean_cumulative_function(Histories.from_events([10] * 4, [0, 0, 0, 0, 1], [1, 2, 3, 4, 5]))
    assert (mcf.values[-1], mcf.standard_errors[-1] ** 2) == pytest.approx((1.25, 0.671875))


def test_mcf_counts_a_late_entrant_only_from_its_entry():
    mcf = mean_cumulative_function(Histories.from_events([10, 10], [0, 1], [2, 7], entry=[0, 5]))
    assert mcf.values.tolist() == [1, 1.5]


def test_mcf_agrees_with_the_literal_formula_given_ties_gaps_and_late_entry():
    random = np.random.default_rng(3)
    edges = np.sort(random.integers(0, 40, (30, 4))).astype(float)
    edges[:15, 2:] = 0
    ages = np.arange(1.0, 40)
    watched = sum((edges[:, [start]] < ages) & (ages <= edges[:, [start + 1]]) for start in (0, 2))
    failures = random.poisson(random.gamma(2, 0.1, (30, 1)) * watched)
    units = random.integers(1, 4, 30).astype(float)
    unit, step = failures.nonzero()
    mcf = mean_cumulative_function(
        Histories(
            units=units,
            span_of=np.r_[:30, 15:30],
            entry=np.r_[edges[:, 0], edges[15:, 2]],
            exit=np.r_[edges[:, 1], edges[15:, 3]],
            failure_of=unit,
            failure_age=ages[step],
            failure_count=failures[unit, step] * units[unit],
        )
    )
    steps = np.unique(step)
    watched, failures = watched[:, steps], failures[:, steps]
    at_risk = units @ watched
    mean = units @ failures / at_risk
    assert mcf.values == pytest.approx(mean.cumsum())
    assert mcf.standard_errors**2 == pytest.approx(
        units @ (watched * (failures - mean) / at_risk).cumsum(1) ** 2
    )
    assert np.all((mcf.lower > 0) & (mcf.lower < mcf.values) & (mcf.values < mcf.upper))


@pytest.mark.filterwarnings("ignore:The confidence interval is undefined")
def test_kaplan_meier_agrees_with_scipy():
    random = np.random.default_rng(5)
    ages = random.integers(1, 30, 80).astype(float)
    failed = (random.random(80) < 0.5) & (ages < ages.max())
    curve = kaplan_meier(LifeData.from_ages(ages, failed))
    theirs = stats.ecdf(stats.CensoredData.right_censored(ages, ~failed)).cdf
    band = theirs.confidence_interval(0.9, method="log-log")
    assert curve.values == pytest.approx(theirs.evaluate(curve.ages))
    assert curve.lower == pytest.approx(band.low.evaluate(curve.ages))
    assert curve.upper == pytest.approx(band.high.evaluate(curve.ages))


def test_kaplan_meier_band_stays_in_range_when_every_unit_fails():
    curve = kaplan_meier(LifeData.from_ages([1, 2, 3], [1, 1, 1]))
    assert curve.values == pytest.approx([1 / 3, 2 / 3, 1])
    assert np.all((curve.lower > 0) & (curve.lower <= curve.values) & (curve.upper <= 1))
