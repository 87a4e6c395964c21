import math
from decimal import Decimal, localcontext
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from reliability.domain.study import Block
from reliability.stats.outage import FirstOutage, outages_an_hour, paper_outage_probability
from reliability.stats.passage import PassageTime
from reliability.stats.redundancy import transition_rates
from tests.support_questions import closely


def block(required, installed, **options):
    return Block(system="S", required=required, installed=installed, **options)


def first_outage(group, rate, mttr):
    return FirstOutage.of([group], {"S": rate}, mttr)


def chain(group, rate, mttr):
    failing, repairing = transition_rates(group, rate, mttr)
    return failing[: group.spares + 1], repairing[: group.spares]


def by_matrix_exponential(up, back, hours):
    """exp(Qt) by a short series and repeated squaring, in 120 digits."""
    size = len(up) + 1
    with localcontext(prec=120):
        generator = np.full((size, size), Decimal(0))
        for state, rate in enumerate(up):
            generator[state, state + 1] = Decimal(rate)
        for state, rate in enumerate(back):
            generator[state + 1, state] = Decimal(rate)
        generator[np.diag_indices(size)] = -generator.sum(axis=1)
        step = generator * Decimal(hours) / 2**70
        power = term = np.identity(size, dtype=object)
        for order in range(1, 12):
            term = term @ step / order
            power = power + term
        for _ in range(70):
            power = power @ power
        return float(power[0, -1])


def by_uniformisation(up, back, hours):
    """The chain stepped at each tick of a Poisson clock. Every term is positive, so nothing cancels."""
    leaving = up + np.append(0, back)
    clock = 1.1 * leaving.max()
    ticks = np.arange(1, round(2 * clock * hours) + 2 * len(up))
    states, absorbed, total = np.eye(len(up))[0], 0, 0
    for weight in stats.poisson.pmf(ticks, clock * hours):
        rising, falling = states * up / clock, states[1:] * back / clock
        states = states * (1 - leaving / clock) + np.append(0, rising[:-1]) + np.append(falling, 0)
        absorbed += rising[-1]
        total += weight * absorbed
    return total


@pytest.mark.parametrize(
    ("group", "rate", "mttr", "hours"),
    [
        (block(20, 20), 19.25, 24, 8760),
        (block(20, 21), 19.25, 24, 0.001),
        (block(1, 9), 19.25, 24, 8760),
        (block(992, 1000), 0.05, 24, 8760),
        (block(1, 2), 100, 0.001, 1e7),
        (block(3, 8, standby=True), 0.01, 0.01, 1e7),
        (block(5, 12, crews=1), 9000, 24, 5000),
        (block(5, 12, crews=1, standby=True), 1000, 1e6, 300),
    ],
)
def test_tiny_chances_and_stiff_chains_against_high_precision(group, rate, mttr, hours):
    exact = by_matrix_exponential(*chain(group, rate, mttr), hours)
    assert first_outage(group, rate, mttr).chance_within(hours) == closely(exact, 1e-10)


@pytest.mark.parametrize(
    ("group", "rate", "hours"),
    [
        (block(975, 1000), 19.25, 2000),
        (block(500, 1000), 20_000, 100),
        (block(1, 1000), 700_000, 10),
        (block(1, 1000, crews=1), 100_000, 60),
        (block(100, 1000, crews=2, standby=True), 10_000, 700),
        (block(100, 1000, crews=2, standby=True), 10_000, 1000),
    ],
)
def test_a_thousand_systems_against_uniformisation(group, rate, hours):
    exact = by_uniformisation(*chain(group, rate, 24), hours)
    assert exact > 0
    assert first_outage(group, rate, 24).chance_within(hours) == closely(exact, 1e-8)


@pytest.mark.parametrize("hours", [600, 1000, 1200])
def test_a_chain_without_repair_is_erlang(hours):
    passage = PassageTime.of_chain(np.ones(1000), np.zeros(999))
    assert passage.chance_within(hours) == closely(stats.gamma.cdf(hours, 1000), 1e-9)


@pytest.mark.parametrize(("standby", "expected"), [(False, 17_500), (True, 26_000)])
def test_mean_time_of_two_out_of_three(standby, expected):
    assert first_outage(block(2, 3, crews=1, standby=standby), 1000, 10).mean_hours == closely(
        expected, 1e-12
    )


@pytest.mark.parametrize(("group", "rate"), [(block(960, 1000), 20), (block(800, 1000, crews=1), 40)])
def test_mean_time_against_exact_fractions(group, rate):
    up, back = chain(group, rate, 24)
    climb = exact = Fraction(0)
    for rising, falling in zip(up, (0, *back), strict=True):
        climb = (1 + Fraction(falling) * climb) / Fraction(rising)
        exact += climb
    assert first_outage(group, rate, 24).mean_hours == closely(float(exact), 1e-9)


@pytest.mark.parametrize("rate", [10, 1000, 100_000])
def test_mean_time_of_groups_in_series_against_their_joint_chain(rate):
    def generator(group):
        up, back = chain(group, rate, 24)
        shock = group.common_cause * rate / 1e6
        return np.diag(up[:-1], 1) + np.diag(back, -1) - np.diag(up + np.append(0, back) + shock)

    pair, trio = block(1, 2, count=2), block(2, 4, crews=1, common_cause=0.001)
    joint = np.zeros((1, 1))
    for each in map(generator, (pair, pair, trio)):
        joint = np.kron(joint, np.eye(len(each))) + np.kron(np.eye(len(joint)), each)
    exact = np.linalg.solve(-joint, np.ones(len(joint)))[0]
    assert FirstOutage.of([pair, trio], {"S": rate}, 24).mean_hours == closely(exact, 1e-7)


def test_common_cause_is_all_that_is_left_with_many_spares():
    group = block(2, 200, count=3, common_cause=0.1)
    first = first_outage(group, 20, 24)
    assert first.chance_within(8760) == closely(1 - math.exp(-6e-6 * 8760))
    assert first.mean_hours == closely(1 / 6e-6)
    assert outages_an_hour([group], {"S": 20}, 24) == closely(6e-6 / (1 + 2e-6 * 24) ** 3)


@pytest.mark.parametrize(("group", "rate"), [(block(2, 2), 0), (block(1, 1000, count=2), 20)])
def test_an_outage_that_never_comes(group, rate):
    first = first_outage(group, rate, 24)
    assert (first.chance_within(8760), first.mean_hours, outages_an_hour([group], {"S": rate}, 24)) == (
        0,
        math.inf,
        0,
    )


def test_the_papers_formula_needs_one_spare_in_every_group():
    assert paper_outage_probability([block(4, 5), block(2, 2)], {"S": 20}, 24, 8760) is None


@given(
    st.integers(1, 900), st.integers(0, 60), st.floats(1e-3, 1e6), st.floats(1e-3, 1e6), st.floats(1e-3, 1e7)
)
def test_the_chance_falls_with_a_spare_and_rises_with_time(required, spares, rate, mttr, hours):
    fewer, more = (first_outage(block(required, required + spares + extra), rate, mttr) for extra in (0, 1))
    chance = fewer.chance_within(hours) * (1 - 1e-9)
    assert 0 <= chance <= fewer.chance_within(2 * hours) <= 1
    # The spare that runs can fail too, but only to be where the group was without it.
    assert more.chance_within(hours) * (1 - 1e-9) <= fewer.chance_within(hours)
