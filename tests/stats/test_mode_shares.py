import pytest
from hypothesis import given
from hypothesis import strategies as st

from reliability.domain.errors import InputError
from reliability.stats.mode_shares import cut_off, quantities_from_percentages


@pytest.mark.parametrize(
    ("percentages", "quantities"),
    [
        ([75, 15, 10], [15, 3, 2]),
        ([65, 35], [9, 5]),
        ([72, 10, 5, 10, 3], [48, 7, 3, 7, 2]),
        ([70, 30], [7, 3]),
    ],
)
def test_percentages_become_the_quantities_that_fmd_2013_prints(percentages, quantities):
    assert quantities_from_percentages(percentages) == quantities


def test_zeros_are_dropped_and_the_rest_rescaled():
    assert quantities_from_percentages([0.75, 0, 0.15, 0.1]) == [15, 0, 3, 2]
    assert quantities_from_percentages([0, 0]) == [0, 0]


def test_a_half_rounds_up():
    assert quantities_from_percentages([1, 48.5, 50.5]) == [1, 49, 51]


def test_a_negative_percentage_is_refused():
    with pytest.raises(InputError, match="percentage is -5"):
        quantities_from_percentages([105, -5])


@given(st.lists(st.floats(0.01, 100), min_size=1, max_size=12))
def test_no_share_is_more_than_a_point_off(percentages):
    quantities = quantities_from_percentages(percentages)
    shares = [quantity / sum(quantities) for quantity in quantities]
    assert min(quantities) >= 1
    assert shares == pytest.approx([each / sum(percentages) for each in percentages], abs=0.01 + 1e-9)


def test_seven_modes_are_all_kept_however_rare():
    cut = cut_off(dict(zip("abcdefg", (5000, 1, 1, 1, 1, 1, 1), strict=True)), 5006)
    assert (cut.percent, len(cut.kept), cut.tied) == (0, 7, False)


def test_the_cut_off_is_on_the_share_of_all_failures():
    inherent = dict(zip("abcdefgh", (10, 10, 10, 10, 10, 10, 3, 2), strict=True))
    assert len(cut_off(inherent, 65).kept) == 7
    # Among a thousand failures both small modes are under 1%, so they go together.
    assert len(cut_off(inherent, 1000).kept) == 6


def test_a_tie_that_would_leave_none_is_kept():
    cut = cut_off(dict.fromkeys("abcdefgh", 3) | {"rare": 1}, 25)
    assert cut.tied
    assert cut.kept == tuple("abcdefgh")
