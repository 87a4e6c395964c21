from math import comb

import numpy as np
import pytest

from reliability.stats.bunches import crowded_windows

THREE_YEARS = (0, 1095)


def windows(days, groups=None, width=7):
    days = np.asarray(days)
    return crowded_windows(
        days, np.ones_like(days) if groups is None else np.asarray(groups), width, THREE_YEARS
    )


def test_the_chance_is_the_binomial_tail_times_the_windows_looked_at():
    (found,) = windows([20, 400, 503, 500, 501, 650, 1000])
    # Five failures lie within 182 days of the week from day 500; two or more of the other four fall in it.
    share = 7 / 371
    tail = sum(comb(4, k) * share**k * (1 - share) ** (4 - k) for k in (2, 3, 4))
    assert found.members.tolist() == [3, 4, 2]
    assert found.expected == pytest.approx(5 * share)
    assert found.chance == pytest.approx(7 * tail)


def test_groups_are_kept_apart_and_the_unknown_is_left_out():
    assert not windows([1094, 1095, 0, 1], [1, 1, 2, 2])
    assert not windows([500] * 5, [0] * 5)


@pytest.mark.parametrize(("failures", "groups"), [(10, 1), (100, 1), (300, 20), (5000, 500)])
def test_failures_at_random_seldom_raise_an_alarm(failures, groups):
    random = np.random.default_rng(failures)
    alarms = sum(
        # The fleet grows steadily, so its failures do.
        bool(
            windows(
                (1095 * np.sqrt(random.random(failures))).astype(int),
                random.integers(1, groups + 1, failures),
            )
        )
        for _ in range(200)
    )
    assert alarms / 200 <= 0.05


@pytest.mark.parametrize("logged_every", [7, 30])
def test_a_log_kept_by_the_week_or_month_is_not_a_string_of_bunches(logged_every):
    days = np.random.default_rng(1).integers(0, 1095, 600) // logged_every * logged_every
    assert not windows(days, width=2)


def test_a_storm_stands_out_in_a_large_fleet():
    random = np.random.default_rng(2)
    days = np.append(random.integers(0, 1095, 50_000), [700] * 12)
    groups = np.append(random.integers(1, 201, 50_000), [17] * 12)
    found = windows(days, groups, width=2)
    assert found
    assert all(set(range(50_000, 50_012)) <= set(each.members.tolist()) for each in found)
