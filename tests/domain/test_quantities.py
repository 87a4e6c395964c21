from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reliability.domain import quantities as show


@pytest.mark.parametrize(
    ("unavailability", "text"),
    [
        (4.454298e-5, "0.9999554"),
        (0.001, "0.999"),
        (0.00100001, "0.99899"),
        (9.197623e-3, "0.9908"),
        (1.3e-20, "1 − 1.3e-20"),
        (0, "1"),
        (1, "0"),
    ],
)
def test_availability(unavailability, text):
    assert show.availability(unavailability) == text


@given(st.floats(1e-12, 1))
def test_a_shown_availability_is_never_more_than_the_true_one(unavailability):
    assert 1 - Decimal(show.availability(unavailability)) >= Decimal(unavailability) * Decimal(
        "0.99999999999"
    )


@pytest.mark.parametrize(
    ("value", "text"), [(0.999, "0.999"), (0.99995**20, "0.9990005"), (0.99995, "0.99995")]
)
def test_target(value, text):
    assert show.target(value) == text


def test_bounds_are_rounded_against_the_supplier():
    assert show.hours_at_least(4342.94) == "4,342 h"
    assert show.hours_at_least(9.999) == "9.99 h"
    assert show.duration_at_most(76.1 / 60) == "77 minutes"
    assert show.percent(0.99999) == "over 99.9%"


@pytest.mark.parametrize(
    ("hours", "text"),
    [
        (0.39, "23 minutes"),
        (8.76, "8.8 hours"),
        (1 / 3600, "1 second"),
        (1e-9, "under a second"),
        (272_654, "31 years"),
    ],
)
def test_duration(hours, text):
    assert show.duration(hours) == text


@pytest.mark.parametrize(
    ("value", "text"), [(9547.2, "9,547"), (4.0773, "4.08"), (100.0, "100"), (1.5e-7, "1.5e-07"), (None, "–")]
)
def test_figure(value, text):
    assert show.figure(value) == text
