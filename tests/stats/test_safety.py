import numpy as np
import pytest

from reliability.domain.errors import InputError
from reliability.domain.fmeda import Effect
from reliability.stats.safety import ClassRates, classify, demand_failure, sil_band, summed


def dangerous(per_hour, coverage):
    return classify(per_hour * 1e9, Effect.DANGEROUS, coverage)


@pytest.mark.parametrize(
    ("voting", "per_hour", "coverage", "beta", "expected"),
    [
        ("1oo1", 2.5e-6, 0.9, 0, 1.1150e-3),
        ("2oo2", 5e-7, 0.6, 0, 1.7600e-3),
        ("1oo2", 2.5e-6, 0.6, 0.1, 4.6178e-4),
        ("2oo3", 2.5e-6, 0, 0.02, 6.8212e-4),
    ],
)
def test_yearly_proof_test_cases_of_iec_61508_6(voting, per_hour, coverage, beta, expected):
    result = demand_failure(
        dangerous(per_hour, coverage), voting, proof_test_hours=8760, repair_hours=8, common_cause=beta
    )
    assert result.probability == pytest.approx(expected, rel=2e-5)
    assert result.approximation_holds


@pytest.mark.parametrize(
    ("voting", "down"),
    [
        ("1oo1", lambda q: q),
        ("2oo2", lambda q: 1 - (1 - q) ** 2),
        ("1oo2", lambda q: q**2),
        ("2oo3", lambda q: 3 * q**2 * (1 - q) + q**3),
    ],
)
def test_it_is_just_above_the_exact_average_over_a_test_interval(voting, down):
    ages = np.arange(8760) + 0.5
    exact = down(1 - np.exp(-1e-6 * ages)).mean()
    result = demand_failure(dangerous(1e-6, 0), voting, proof_test_hours=8760, repair_hours=0)
    assert exact < result.probability < 1.015 * exact


def test_a_long_interval_is_beyond_the_approximation_and_never_above_certainty():
    result = demand_failure(dangerous(1e-3, 0), "1oo1", proof_test_hours=8760, repair_hours=8)
    assert not result.approximation_holds
    assert result.probability == 1


def test_failures_with_no_effect_do_not_flatter_the_safe_failure_fraction():
    rates = summed(
        [classify(60, Effect.SAFE, 0.5), classify(140, Effect.DANGEROUS, 0.9), classify(800, Effect.NONE, 1)]
    )
    assert tuple(vars(rates).values()) == pytest.approx((30, 30, 126, 14, 800))
    assert rates.safe_failure_fraction == pytest.approx(0.93)
    assert rates.diagnostic_coverage == pytest.approx(0.9)


def test_fractions_of_nothing_do_not_exist():
    assert summed([]) == ClassRates()
    assert ClassRates(no_effect=5).safe_failure_fraction is None
    assert ClassRates(safe_detected=5).diagnostic_coverage is None


@pytest.mark.parametrize(
    ("probability", "band"),
    [
        (0.1, None),
        (0.0999, 1),
        (0.01, 1),
        (0.001, 2),
        (0.001 - 1e-18, 2),
        (9.99e-4, 3),
        (1e-4, 3),
        (1e-5, 4),
        (1e-9, 4),
    ],
)
def test_a_boundary_belongs_to_the_lower_sil(probability, band):
    assert sil_band(probability) == band


def test_bad_arguments_are_named():
    with pytest.raises(InputError, match="coverage is 90"):
        classify(1, Effect.SAFE, 90)
    with pytest.raises(InputError, match="voting is '3oo4'"):
        demand_failure(ClassRates(), "3oo4", proof_test_hours=1, repair_hours=1)
