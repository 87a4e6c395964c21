from fractions import Fraction
from math import comb

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reliability.domain.study import Block
from reliability.domain.tally import Tally
from reliability.stats.redundancy import block_unavailability, in_series, system_unavailability
from reliability.stats.series import SeriesUnit, series_rates
from tests.support_questions import closely

PLANNING = 19.254826953


def block(required, installed, **options):
    return Block(system="S", required=required, installed=installed, **options)


def test_one_system_of_the_case_study():
    assert 1 - system_unavailability(PLANNING, 24) == pytest.approx(0.9995381, abs=5e-8)


@pytest.mark.parametrize(
    ("group", "rate", "mttr", "expected"),
    [
        (block(20, 21, crews=1), PLANNING, 24, 8.96079e-5),
        (block(20, 21, standby=True), PLANNING, 24, 4.24414e-5),
        (block(20, 21, common_cause=0.05), PLANNING, 24, 6.33180e-5),
        (block(20, 22, common_cause=0.05), PLANNING, 24, 2.32346e-5),
        (block(2, 3, crews=1), 1000, 10, 5.88004e-4),
        (block(2, 3, crews=1, standby=True), 1000, 10, 3.95922e-4),
        (block(1, 4), 10 / (1 - 1e-5), 1, 1e-20),
    ],
)
def test_recomputed_values(group, rate, mttr, expected):
    assert block_unavailability(group, rate, mttr) == closely(expected)


@pytest.mark.parametrize(
    ("required", "installed", "rate"),
    [(1000, 1000, 20), (990, 1000, 20), (979, 1000, 20), (500, 1000, 20_000), (1, 1000, 600_000), (1, 9, 20)],
)
def test_large_groups_and_tiny_chances_against_the_exact_binomial(required, installed, rate):
    down, up = rate * 24, 10**6
    exact = Fraction(
        sum(comb(installed, j) * up**j * down ** (installed - j) for j in range(required)),
        (down + up) ** installed,
    )
    assert block_unavailability(block(required, installed), rate, 24) == closely(float(exact), 1e-10)


@pytest.mark.parametrize(("standby", "crews"), [(True, None), (False, 1), (True, 3)])
def test_standby_and_crews_against_exact_fractions(standby, crews):
    weights = [Fraction(1)]
    for down in range(1000):
        running = min(900, 1000 - down) if standby else 1000 - down
        weights.append(weights[-1] * Fraction(running, 2000) / min(down + 1, crews or 1000))
    exact = float(sum(weights[101:]) / sum(weights))
    assert 0 < exact < 1e-30
    group = block(900, 1000, standby=standby, crews=crews)
    assert block_unavailability(group, 20, 25) == closely(exact, 1e-10)


def test_series_keeps_tiny_chances_and_certainty():
    assert in_series([1e-30, 2e-30], times=1000) == closely(3e-27, 1e-12)
    assert in_series([1e-30, 1]) == 1
    assert block_unavailability(block(3, 3), 0, 24) == 0


blocks = st.builds(
    lambda required, spares, **options: block(required, required + spares, **options),
    required=st.integers(1, 900),
    spares=st.integers(0, 99),
    count=st.integers(1, 50),
    standby=st.booleans(),
    crews=st.none() | st.integers(1, 5),
    common_cause=st.just(0) | st.floats(0, 1),
)
mttrs = st.floats(0.01, 1e4)
ROUNDING = 1 + 1e-9


@given(blocks, st.floats(1e-3, 1e5), mttrs)
def test_another_spare_never_lowers_availability(group, rate, mttr):
    larger = group.changed(installed=group.installed + 1)
    assert block_unavailability(larger, rate, mttr) <= block_unavailability(group, rate, mttr) * ROUNDING


@given(blocks, st.floats(100, 1e8), st.integers(0, 3) | st.integers(0, 1000), mttrs)
def test_another_failure_never_raises_the_planning_availability(group, hours, failures, mttr):
    def planning_unavailability(relevant):
        units = [
            SeriesUnit("A", 2, (Tally("A", hours=hours, relevant=relevant),)),
            SeriesUnit("B", 1, (Tally("B", hours=50_000),)),
        ]
        return block_unavailability(group, series_rates(units, 0.9).planning, mttr)

    assert planning_unavailability(failures) <= planning_unavailability(failures + 1) * ROUNDING
