import pytest

from reliability.domain.errors import InputError
from reliability.stats.apportioning import apportion


def test_components_share_by_their_counts():
    assert apportion({"seal": 3, "spring": 1}, {}) == {"seal": 0.75, "spring": 0.25}


def test_what_an_expert_takes_from_one_goes_to_the_others_in_proportion():
    shares = apportion({"seal": 25, "spring": 50, "seat": 25}, {"seal": 0.2})
    assert shares == pytest.approx({"seal": 0.2, "spring": 0.8 * 2 / 3, "seat": 0.8 / 3})


def test_each_component_that_never_failed_adds_a_tenth_of_a_percent():
    shares = apportion({"seal": 7} | dict.fromkeys(map(str, range(30)), 0), {})
    assert (shares["seal"], shares["0"], sum(shares.values())) == pytest.approx((1, 0.001, 1.03))


def test_an_experts_share_for_an_unfailed_component_replaces_its_floor():
    assert apportion({"seal": 7, "pin": 0}, {"pin": 0.1}) == pytest.approx({"seal": 0.9, "pin": 0.1})


@pytest.mark.parametrize(
    ("adjusted", "message"),
    [({"seal": 1}, "leaves nothing for the other"), ({"seal": 0.5, "spring": 0.3}, "add up to 80%")],
)
def test_shares_that_cannot_be_met_are_refused(adjusted, message):
    with pytest.raises(InputError, match=message):
        apportion({"seal": 3, "spring": 1}, adjusted)
