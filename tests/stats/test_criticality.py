import math

import pytest

from reliability.domain.errors import InputError
from reliability.stats.criticality import mode_criticality, mode_probability, occurrence_rank


@pytest.mark.parametrize(
    ("probability", "rank"),
    [
        *[(0, 1), (6.6e-6, 1), (6.7e-6, 2), (1 / 14_000, 3), (0.001, 4), (1 / 400, 5), (1 / 80, 6)],
        *[(0.0499, 6), (0.05, 7), (1 / 8, 8), (1 / 3, 9), (0.5, 10), (1, 10)],
    ],
)
def test_occurrence_follows_the_published_table(probability, rank):
    assert occurrence_rank(probability) == rank


def test_a_mode_with_one_failure_expected_has_a_63_per_cent_chance():
    assert mode_probability(1e6 / 8760, 8760) == pytest.approx(1 - 1 / math.e)


def test_mode_criticality_of_the_worked_example():
    figure = mode_criticality(
        effect_probability=0.75, mode_ratio=0.35, rate_per_million_hours=617, mission_hours=5.28
    )
    assert figure == pytest.approx(8.55162e-4, rel=1e-9)


def test_a_negative_rate_is_refused_by_name():
    with pytest.raises(InputError, match="rate_per_million_hours is -1"):
        mode_criticality(effect_probability=1, mode_ratio=1, rate_per_million_hours=-1, mission_hours=1)
