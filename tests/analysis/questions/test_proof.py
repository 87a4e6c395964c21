import math
from datetime import date, timedelta

import pytest

from reliability.analysis.fleet import save_product_settings
from reliability.analysis.logs.files import load_logs
from reliability.analysis.questions.contract_mtbf import assess_contract_mtbf
from reliability.analysis.questions.proof import proof_needed
from reliability.analysis.questions.what_if import with_more
from reliability.analysis.studies.availability import assess, assess_study
from reliability.domain.errors import InputError
from reliability.domain.settings import ProductSettings
from reliability.domain.study import ContractMtbf, Study, Verdict
from reliability.store.pace import Pace, fleet_pace
from tests.support import NEW_YEAR, csv
from tests.support_questions import case_result, only, published

PUMPS = Study.checked(
    target=0.999, mttr_hours=24, systems={"Set": {"Pump": 1}}, contract_mtbf={"hours": 50_000}
)
HOURS_TO_SHOW_50_000 = [115_129, 194_486, 266_116]


def pump_contract(workspace):
    return assess_contract_mtbf(workspace, assess_study(workspace, PUMPS, NEW_YEAR))


def ten_pumps():
    """They have run 87,840 h by the new year, and add 240 h a day."""
    return load_logs(csv("product,quantity,delivered\nPump,10,2024-01-01"))


def test_hours_and_dates_that_show_a_contractual_mtbf():
    found = pump_contract(ten_pumps())
    assert found.verdict is Verdict.NOT_PROVEN
    assert [87_840 + step.total_hours for step in found.proof.steps] == pytest.approx(
        HOURS_TO_SHOW_50_000, abs=0.5
    )
    assert [step.day for step in found.proof.steps] == [
        NEW_YEAR + timedelta(math.ceil((hours - 87_840) / 240)) for hours in HOURS_TO_SHOW_50_000
    ]


def test_the_verdict_turns_on_the_promised_day():
    workspace = ten_pumps()
    study = PUMPS.changed(target=0.9996, configurations=only(1, 1, "Set"))
    result = assess_study(workspace, study, NEW_YEAR)
    day = proof_needed(workspace, result, result["only"]).steps[0].day
    verdicts = [assess_study(workspace, study, each)["only"].verdict for each in (day - timedelta(1), day)]
    assert verdicts == [Verdict.NOT_PROVEN, Verdict.MET]


def test_a_fleet_whose_warranty_runs_out_gets_hours_but_no_date():
    workspace = ten_pumps()
    save_product_settings(workspace, "Pump", ProductSettings(warranty_months=18))
    steps = pump_contract(workspace).proof.steps
    assert [step.day for step in steps] == [date(2025, 4, 25), None, None]
    assert [87_840 + step.total_hours for step in steps] == pytest.approx(HOURS_TO_SHOW_50_000, abs=0.5)


def test_the_pace_is_that_of_the_units_in_service():
    deliveries = """
        product,serial,quantity,delivered,retired,hours_per_day,hours,hours_date
        Pump,A,1,2024-01-01,,8,,
        Pump,B,1,2024-01-01,2024-06-01,,,
        Pump,C,1,2025-02-01,,,,
        Pump,D,1,2024-01-01,2025-01-11,,,
        Pump,E,1,2024-01-01,,,50,2024-01-11
        Fuse,,10,2024-01-01,,,,
    """
    workspace = load_logs(csv(deliveries), csv("product,failed,quantity\nFuse,2024-03-01,3", "failures.csv"))
    save_product_settings(
        workspace, "Fuse", ProductSettings(scrapped_on_failure=True, reporting_fraction=0.5)
    )
    assert set(fleet_pace(workspace, NEW_YEAR)) == {
        Pace("Fuse", 84, None),
        Pace("Pump", 13, None),
        Pace("Pump", 24, 10),
    }


def test_further_failures_are_placed_where_they_hurt_most():
    result = case_result(target=0.9999)
    proof = proof_needed(published()[0].workspace, result, result["2"])
    assert proof.hours_a_day == 24 * (17 + 24 + 10)
    for step in proof.steps:

        def verdicts(share, step=step):
            hours = {name: share * each for name, each in step.hours.items()}
            later = (
                with_more(result.evidence, failures={name: step.failures}, hours=hours) for name in hours
            )
            return {assess(result.study, evidence)["2"].verdict for evidence in later}

        assert verdicts(1) == {Verdict.MET}
        assert Verdict.NOT_PROVEN in verdicts(0.9999)


def test_nothing_is_needed_once_met_and_nothing_helps_an_assumed_miss():
    workspace = published()[0].workspace
    met, hopeless = case_result(), case_result(units={"Unit 1": {"rate_per_million_hours": 500}})
    assert proof_needed(workspace, met, met["2"]).steps == ()
    assert proof_needed(workspace, hopeless, hopeless["2"]).sentence.startswith(
        "No amount of further service"
    )


@pytest.mark.parametrize(
    ("of", "hours", "verdict", "lower"),
    [
        ("Unit 1", 73_830, Verdict.MET, 73_830.1),
        ("Unit 1", 73_831, Verdict.NOT_PROVEN, 73_830.1),
        ("Unit 2", 120_000, Verdict.MISSED, 29_153.8),
        (None, 25_000, Verdict.MET, 1e6 / 34.9964),
    ],
)
def test_a_contractual_mtbf_of_a_unit_or_the_system(of, hours, verdict, lower):
    found = assess_contract_mtbf(published()[0].workspace, case_result(), ContractMtbf(of=of, hours=hours))
    assert (found.verdict, found.mtbf_lower) == (verdict, pytest.approx(lower, abs=0.05))


def test_an_unknown_subject_is_named():
    with pytest.raises(InputError, match=r"contract_mtbf\.of: “Unit 9” is not one of: Switch, Unit 1"):
        assess_contract_mtbf(published()[0].workspace, case_result(), ContractMtbf(of="Unit 9", hours=10))
