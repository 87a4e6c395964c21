"""Outage risk, firmness, real redundancy and spares, on the case study of McCollin and Disney."""

from dataclasses import replace

import pytest

from reliability.analysis.questions.firmness import firmness, mttr_curve
from reliability.analysis.questions.outage import outage_risk
from reliability.analysis.questions.real_redundancy import real_redundancy
from reliability.analysis.questions.spares import spares_plan
from reliability.analysis.questions.what_if import with_more
from reliability.analysis.studies.availability import assess
from reliability.domain.study import Spares, Verdict
from reliability.domain.tally import Tally
from tests.support_questions import case_result, closely, only


def asked(question, name="2", **changes):
    result = case_result(**changes)
    return question(result, result["only" if "configurations" in changes else name])


@pytest.mark.parametrize(
    ("name", "unavailability", "conservative", "outage", "printed"),
    [
        ("1", 9.197623e-3, 1.665104e-2, 0.965729, None),
        ("2", 4.454298e-5, 1.463338e-4, 3.15370e-2, 1.38e-3),
        ("3", 1.507693e-7, 8.993692e-7, 1.63282e-4, None),
        ("4", 2.340383e-5, 7.707933e-5, 1.67950e-2, 2.98e-3),
        ("5", 4.322641e-8, 2.585846e-7, 4.69797e-5, None),
        ("6", 1.278541e-5, 4.216117e-5, 9.23799e-3, 2.85e-3),
        ("7", 1.377770e-8, 8.253629e-8, 1.50003e-5, None),
        ("8", 1.065779e-5, 3.515404e-5, 7.71130e-3, 2.49e-3),
    ],
)
def test_the_eight_configurations(name, unavailability, conservative, outage, printed):
    result = case_result()
    option, risk = result[name], outage_risk(result, result[name])
    assert (option.unavailability, option.conservative_unavailability) == closely(
        (unavailability, conservative), 1e-6
    )
    assert risk.probability == closely(outage)
    assert risk.paper_probability == (printed and pytest.approx(printed, abs=5e-6))


def test_the_second_failure_in_words():
    risk = asked(outage_risk, search={"outage_limit": 0.001})
    assert risk.mean_hours_to_first == pytest.approx(272_654, abs=0.5)
    assert risk.sentence == (
        "The chance of an outage in a year is 3.15% (about 1 in 32). That is above the limit of 0.1%. "
        "An outage would last 12 hours on average."
    )
    assert "0.138%, 23 times too low" in risk.paper_sentence
    assert "A second failure is covered too" in asked(outage_risk, "3").tolerance_sentence


def test_how_firm_configuration_2_is():
    found = asked(firmness)
    assert found.driver == "Unit 3"
    assert [unit.further_failures for unit in found.units] == [7, 4, 4]
    assert found.systems[0].break_even_rate == pytest.approx(92.411, abs=5e-4)
    assert (found.break_even_mttr, found.conservative_break_even_mttr) == pytest.approx(
        (115.18, 63.37), abs=5e-3
    )
    # Limits are rounded to their safe side: 63.37 h down and 10,821.3 h up.
    assert "63.3 h" in found.mttr_sentence
    assert "at least 10,822 h" in found.mtbf_sentence


def test_the_mttr_curve_crosses_the_target_at_the_break_even_value():
    result = case_result()
    curve = mttr_curve(result["2"], firmness(result, result["2"]))
    assert {(point.mttr_hours < 63.37, point.conservative_unavailability < 0.001) for point in curve} == {
        (True, True),
        (False, False),
    }


def test_an_unproven_verdict_is_counted_until_it_is_missed():
    result = case_result(target=0.9999)
    survived = firmness(result, result["2"]).units[2].further_failures
    verdicts = [
        assess(result.study, with_more(result.evidence, failures={"Unit 3": count}))["2"].verdict
        for count in (survived, survived + 1)
    ]
    assert verdicts == [Verdict.NOT_PROVEN, Verdict.MISSED]


def test_a_missed_verdict_and_assumed_rates_have_no_margin_in_failures():
    assert [unit.further_failures for unit in asked(firmness, "1").units] == [None] * 3
    assumed = asked(firmness, units={f"Unit {n}": {"rate_per_million_hours": 0} for n in (1, 2, 3)})
    assert (assumed.driver, assumed.units) == (None, ())
    assert assumed.sentences[:2] == (
        "Every rate here is assumed, so no failure in the field changes the verdict.",
        "The target is met however long repairs take.",
    )


def test_the_driver_is_in_the_system_that_causes_most_downtime():
    blocks = [
        {"system": "Safe", "required": 1, "installed": 3},
        {"system": "Bare", "required": 20, "installed": 20},
    ]
    found = asked(
        firmness,
        systems={"Safe": {"Unit 3": 1}, "Bare": {"Unit 1": 1}},
        configurations=[{"name": "only", "blocks": blocks}],
    )
    assert found.driver == "Unit 1"
    assert "No MTBF of Safe is enough" in found.mtbf_sentence


@pytest.mark.parametrize(("unmatched", "verdict"), [(2, Verdict.MET), (3, Verdict.NOT_PROVEN)])
def test_the_customer_rejects_every_exclusion_and_counts_the_unmatched(unmatched, verdict):
    """Unit 3 has room for four more failures, and two are excluded."""
    before = case_result()
    *others, third = before.evidence.products
    evidence = replace(
        before.evidence,
        products=(*others, replace(third, non_relevant=2)),
        unmatched=Tally("Unmatched", relevant=1, non_relevant=unmatched - 1),
    )
    result = assess(before.study, evidence)
    found = firmness(result, result["2"])
    assert (found.challenge.charged_to, found.challenge.outcome.verdict) == ("Unit 3", verdict)
    assert found.holds_if_challenged is (verdict is Verdict.MET)
    assert f"the 2 excluded failures and the {unmatched} unmatched failures" in found.challenge_sentence


def test_common_cause_wipes_out_the_third_spare_but_not_the_second():
    second, third = (asked(real_redundancy, configurations=only(20, n, common_cause=0.05)) for n in (21, 22))
    assert second.spare_gain == closely(1 - 2.32346e-5 / 6.33180e-5)
    assert (second.wiped_out, third.wiped_out) == (False, True)
    assert "Common cause wipes out the benefit of another spare" in third.sentence


def test_a_configuration_under_other_assumptions():
    found = asked(real_redundancy)
    assert found.sentence.startswith("If 5% of failures")
    assert {name: option.unavailability for name, option in found.variants} == closely(
        {
            "As in the study": 4.454298e-5,
            "Spares kept switched off": 4.24414e-5,
            "One repair crew a group": 8.96079e-5,
            "Common cause 5%": 6.33180e-5,
        }
    )


def test_a_full_group_has_no_further_spare_to_try():
    found = asked(real_redundancy, configurations=only(995, 1000))
    assert (found.spare_gain, found.wiped_out) == (None, False)


def test_spares_for_21_systems():
    result = case_result()
    (stock,) = spares_plan(result, result["2"]).systems
    assert (stock.expected_demand, stock.protection) == pytest.approx((0.29113, 0.96501), abs=5e-6)
    assert (stock.spares, stock.conservative_spares) == (1, 2)
    assert spares_plan(result, result["2"], Spares(protection=0.99)).sentence.startswith(
        "Hold 2 spare systems for 99%"
    )


def test_spare_units_follow_their_quantity_and_cold_spares_add_no_demand():
    plan = asked(
        spares_plan, systems={"Switch": {"Unit 2": 3}}, configurations=only(5, 7, count=4, standby=True)
    )
    assert [stock.running for stock in (*plan.systems, *plan.units)] == [20, 60]
    assert plan.units[0].expected_demand == pytest.approx(60 * 720 / 113_400)
