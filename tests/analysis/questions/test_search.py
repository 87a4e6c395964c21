import itertools
import random

import pytest

from reliability.analysis.questions.search import editable_needs, search_layouts, with_layouts
from reliability.analysis.questions.what_if import system_rates
from reliability.analysis.studies.availability import assess_configuration
from reliability.domain.errors import InputError
from reliability.domain.study import Configuration, Verdict
from reliability.stats.outage import FirstOutage
from tests.support_questions import case_result


def searched(*needs, limit=None, **changes):
    return search_layouts(case_result(search={"needs": needs, "outage_limit": limit}, **changes))


def switches(required, **options):
    return {"system": "Switch", "required": required, **options}


def test_the_case_study_needs_21_systems():
    found = searched()
    assert found.sentence == "The cheapest layout that meets 0.999 is 20 of 21: 21 systems."
    assert [layout.option.name for layout in found.layouts] == [f"20 of {n}" for n in range(20, 25)]
    assert [layout.in_study for layout in found.layouts] == [True, True, True, False, False]


def test_it_needs_22_for_a_yearly_outage_risk_under_a_thousandth():
    found = searched(limit=0.001)
    assert found.cheapest.option.installed == 22
    assert found.cheapest.outage_probability == pytest.approx(1.63282e-4, rel=1e-5)
    assert (found.layouts[1].option.verdict, found.layouts[1].acceptable) == (Verdict.MET, False)


def test_only_the_allowed_group_sizes_are_used():
    found = searched(switches(20, group_sizes=[4, 5]), costs={"systems": {"Switch": 1000}, "per_group": 250})
    assert found.sentence.endswith("is 4 × 5 of 6: 24 systems, costing 25,000.")


@pytest.mark.parametrize(
    ("required", "layout"), [(200, "200 of 202"), (1000, "2 × 500 of 504"), (1009, "1009 × 1 of 2")]
)
def test_large_numbers_required(required, layout):
    assert searched(switches(required)).cheapest.option.name == layout


def test_a_target_per_system_is_raised_to_the_number_required():
    found = searched(target=0.99995, target_per="system")
    assert found.cheapest.option.target == pytest.approx(0.9990005, abs=5e-8)


def test_common_cause_can_put_the_target_out_of_reach():
    found = searched(switches(20, common_cause=0.05), target=0.99999)
    assert found.cheapest is None
    assert found.sentence.endswith("however many spares it has. What stands in the way is common cause.")
    assert found.layouts[-1].option.installed == 22


def test_a_system_that_never_fails_or_costs_nothing_ends_the_search():
    perfect = {f"Unit {number}": {"rate_per_million_hours": 0} for number in (1, 2, 3)}
    assert [layout.option.installed for layout in searched(units=perfect).layouts] == [20]
    assert searched(costs={"systems": {"Switch": 0}}).cheapest.option.cost == 0


MOST_SPARES = 4


@pytest.mark.parametrize("seed", range(12))
def test_allocation_among_kinds_of_system_against_brute_force(seed):
    chance = random.Random(seed)
    names = "ABC"[: 2 + seed % 2]
    needs = [
        {
            "system": name,
            "required": chance.choice([1, 2, 3] if len(names) == 3 else [4, 6, 10]),
            "standby": chance.random() < 0.3,
            "crews": chance.choice([None, 1]),
            "common_cause": chance.choice([0, 0, 1e-4]),
        }
        for name in names
    ]
    limit = chance.choice([None, 0.05, 0.003])
    result = case_result(
        systems={name: {f"Unit {number}": chance.randint(1, 9) for number in (1, 2, 3)} for name in names},
        costs={
            "systems": {name: chance.choice([1, 2.5, 7, 30]) for name in names},
            "per_group": chance.choice([0, 4]),
        },
        target=chance.choice([0.99, 0.999, 0.9999]),
        mttr_hours=chance.choice([24, 100]),
        configurations=[],
        search={"needs": needs, "outage_limit": limit},
    )
    study = result.study
    choices = (
        [need.block(size, spares) for size in need.sizes for spares in range(MOST_SPARES + 1)]
        for need in study.search.needs
    )
    every = [
        assess_configuration(study, result.evidence, Configuration(name="any", blocks=blocks))
        for blocks in itertools.product(*choices)
    ]

    def acceptable(option):
        first = FirstOutage.of(
            option.configuration.blocks, system_rates(option, "planning"), study.mttr_hours
        )
        return option.verdict is Verdict.MET and first.chance_within(8760) <= (limit or 1)

    best = next(
        filter(acceptable, sorted(every, key=lambda each: (each.cost, each.conservative_unavailability)))
    )
    found = search_layouts(result)
    assert found.cheapest.option.cost == best.cost
    assert found.cheapest.option.conservative_unavailability == pytest.approx(
        best.conservative_unavailability
    )
    if limit is None:
        for listed in (layout.option for layout in found.layouts):
            rivals = [each.conservative_unavailability for each in every if each.cost <= listed.cost]
            assert listed.conservative_unavailability <= min(rivals) * (1 + 1e-9)


def test_adding_layouts_skips_those_there_and_never_reuses_a_name():
    namesake = [{"name": "20 of 21", "blocks": [switches(20, installed=20)]}]
    found = searched(configurations=namesake)
    added = with_layouts(found.study, found.layouts[:3])
    assert [each.name for each in added.configurations] == ["20 of 21", "20 of 21 (2)", "20 of 22"]


def test_the_needs_of_a_renamed_system_give_way_to_the_first_configuration():
    study = case_result(search={"needs": [{"system": "Old name", "required": 5}]}).study
    assert [(system, need.required) for system, need in editable_needs(study)] == [("Switch", 20)]


@pytest.mark.parametrize(
    ("needs", "message"),
    [
        ([], "search.needs is missing"),
        ([{"system": "Swich", "required": 5}], "search.needs.1.system: “Swich” is not one of: Switch"),
        (
            [switches(20, group_sizes=[8])],
            "group_sizes: 20 required can't .* of 8. Choose from 20, 10, 5, 4, 2, 1",
        ),
    ],
)
def test_an_impossible_search_names_the_field(needs, message):
    with pytest.raises(InputError, match=message):
        searched(*needs, configurations=[])
