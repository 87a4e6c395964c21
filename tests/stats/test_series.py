"""Published values are from McCollin and Disney, recomputed without their rounding of chi-square."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from reliability.domain.errors import InputError
from reliability.domain.tally import Tally
from reliability.stats.series import SeriesUnit, series_rates


def unit(name, hours, failures, quantity=1):
    return SeriesUnit(name, quantity, (Tally(name, hours=hours, relevant=failures),))


SWITCH = [unit("Unit 1", 170_000, 0), unit("Unit 2", 113_400, 1), unit("Unit 3", 109_000, 0)]


def test_case_study_rates():
    rates = series_rates(SWITCH, 0.9)
    assert [each.planning_rate for each in SWITCH] == pytest.approx([4.0773, 8.8183, 6.3591], abs=5e-5)
    assert (rates.observed, rates.planning, rates.conservative) == pytest.approx(
        (8.8183, 19.2548, 34.9964), abs=5e-5
    )
    assert rates.driver == "Unit 3"


@pytest.mark.parametrize("failures", [0, 1, 7, 500])
def test_one_unit_gets_the_chi_square_bound(failures):
    bound = stats.chi2.ppf(0.9, 2 * failures + 2) / (2 * 0.05)
    assert series_rates([unit("A", 50_000, failures)], 0.9).conservative == pytest.approx(bound)


def test_units_on_the_same_evidence_are_one_term():
    shared = (Tally("Board", hours=100_000, relevant=2),)
    together = series_rates([SeriesUnit(name, 1, shared) for name in "ABC"], 0.9)
    apart = series_rates([unit(name, 100_000, 2) for name in "ABC"], 0.9)
    assert together.conservative == pytest.approx(159.67, abs=0.005)
    assert apart.conservative == pytest.approx(105.3, abs=0.05)


def test_overlapping_pools_are_not_taken_as_independent():
    a, b, c, twin = (Tally(name, hours=50_000, relevant=2) for name in ("a", "b", "c", "b's twin"))
    overlapping = series_rates([SeriesUnit("X", 1, (a, b)), SeriesUnit("Y", 1, (b, c))], 0.9)
    disjoint = series_rates([SeriesUnit("X", 1, (a, b)), SeriesUnit("Y", 1, (twin, c))], 0.9)
    assert overlapping.observed == disjoint.observed
    # Weights of 10, 20 and 10, each on two failures: a gamma of mean 100 and variance 1,600.
    assert overlapping.conservative == pytest.approx(stats.gamma.ppf(0.9, 6.25, scale=16))
    assert overlapping.conservative > disjoint.conservative


def test_an_assumed_rate_is_added_to_all_three():
    before = series_rates(SWITCH, 0.9)
    after = series_rates([*SWITCH, SeriesUnit("Cable", 2, assumed_rate=1.5)], 0.9)
    assert (after.observed, after.planning, after.conservative) == pytest.approx(
        (before.observed + 3, before.planning + 3, before.conservative + 3)
    )


def test_many_unfailed_units_are_bounded_by_the_planning_rate():
    rates = series_rates([unit(f"U{number}", 100_000, 0) for number in range(10)], 0.9)
    assert rates.conservative == rates.planning == pytest.approx(100 * np.log(2))


def test_a_unit_without_hours_is_named():
    with pytest.raises(InputError, match="hours of Fan"):
        series_rates([unit("Fan", 0, 0)], 0.9)


@pytest.mark.parametrize("confidence", [0.8, 0.9])
@pytest.mark.parametrize(
    ("hours", "true_rates"),
    [
        ((170_000, 113_400, 109_000), (4, 9, 6)),
        ((170_000, 113_400, 109_000), (0, 0, 60)),
        ((5_000, 400_000, 2_000_000), (300, 20, 5)),
        ((1e6, 1e6, 1e6), (20, 10, 5)),
    ],
)
def test_the_conservative_rate_covers_at_its_confidence(hours, true_rates, confidence):
    fleets = np.random.default_rng(781).poisson(np.multiply(hours, true_rates) / 1e6, (20_000, 3))
    outcomes, times = np.unique(fleets, axis=0, return_counts=True)
    covered = [
        series_rates(list(map(unit, "ABC", hours, map(int, failures))), confidence).conservative
        >= sum(true_rates)
        for failures in outcomes
    ]
    assert np.average(covered, weights=times) >= confidence


@given(
    st.lists(st.tuples(st.floats(1, 1e9), st.integers(0, 1000), st.integers(1, 50)), min_size=1, max_size=6)
)
def test_the_rates_are_in_order(evidence):
    rates = series_rates([unit(str(number), *each) for number, each in enumerate(evidence)], 0.9)
    assert rates.observed <= rates.planning <= rates.conservative
