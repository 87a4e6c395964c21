"""The questions on the Configurations page."""

import pytest

from reliability.analysis.studies.saved import save_study, saved_studies
from reliability.domain.study import Study
from tests.support import labelled, page_text
from tests.support_questions import only


def opened(app, *questions):
    """Runs the page again with these questions open, which AppTest forgets from one run to the next."""
    for question in questions:
        app.session_state[f"question_{question}"] = True
    app.run()
    assert not app.exception, app.exception
    return page_text(app)


def resaved(workspace, **changes):
    (saved,) = saved_studies(workspace)
    save_study(workspace, saved.body.changed(**changes), replacing=saved)


def stored(workspace):
    return saved_studies(workspace)[0].body


def test_the_questions_are_answered_only_once_opened(open_page, case_study):
    app = open_page("configurations")
    asked = [section.label for section in app.expander]
    assert "What if a second system fails?" in asked
    assert "What would it take to prove it?" not in asked
    assert "chance of an outage" not in page_text(app)

    said = opened(app, "search", "outage", "firmness", "redundancy", "spares", "contract", "achieved")
    for finding in (
        "The cheapest layout that meets 0.999 is 20 of 21",
        "The chance of an outage in a year is 3.15%",
        "through 4 more failures of Unit 3",
        "cut downtime by 63%",
        "Hold 1 spare system",
        "Type the MTBF that the contract names",
        "There are no dated operating hours",
    ):
        assert finding in said


def test_an_unproven_verdict_says_what_would_prove_it(open_page, case_study):
    resaved(case_study.workspace, target=0.9999, configurations=only(20, 21))
    said = opened(open_page("configurations", as_of="2025-01-01"), "proof")
    assert "Proving it takes 74,374 h more" in said
    assert "gets there on 2025-03-03" in said


def test_a_spare_wiped_out_by_common_cause_is_said_without_asking(open_page, case_study):
    resaved(case_study.workspace, configurations=only(20, 22, common_cause=0.05))
    assert "Common cause wipes out the benefit of another spare" in page_text(open_page("configurations"))


def test_a_study_without_configurations_gets_its_first_from_the_search(open_page, case_study):
    resaved(case_study.workspace, configurations=[])
    app = open_page("configurations")
    assert "Say how many systems must be working" in page_text(app)
    labelled(app.number_input, "Switch: how many must work").set_value(20)
    labelled(app.number_input, "Outage risk in a year at most, %").set_value(0.1)
    labelled(app.number_input, "Cost of one").set_value(500)
    assert "20 of 22: 22 systems, costing 11,000" in opened(app, "search")

    labelled(app.button, "Add the cheapest to the study").click()
    assert "22 systems meet 0.999" in opened(app, "search")
    study = stored(case_study.workspace)
    assert [each.name for each in study.configurations] == ["20 of 22"]
    assert (study.search.outage_limit, study.costs.systems) == (0.001, {"Switch": 500})

    opened(app, "search")
    labelled(app.button, "Add all 5 new layouts to the study").click()
    opened(app, "search")
    assert len(stored(case_study.workspace).configurations) == 6


def test_settings_are_kept_only_when_asked(open_page, case_study):
    app = open_page("configurations")
    opened(app, "contract", "spares")
    assert not [button for button in app.button if button.label.startswith("Keep")]
    labelled(app.number_input, "MTBF in the contract, hours").set_value(50_000)
    assert "run 463,734 h in all and accept on at most 5" in opened(app, "contract")
    assert stored(case_study.workspace).contract_mtbf is None

    labelled(app.button, "Keep these settings in the study").click()
    opened(app, "contract")
    assert stored(case_study.workspace).contract_mtbf.hours == 50_000


@pytest.mark.parametrize("button", ["Add both new layouts to the study", "Keep these settings in the study"])
def test_a_study_changed_elsewhere_is_not_overwritten(open_page, case_study, button):
    app = open_page("configurations")
    opened(app, "search")
    labelled(app.number_input, "Cost of one").set_value(500)
    opened(app, "search")
    resaved(case_study.workspace, mttr_hours=25)
    labelled(app.button, button).click()
    assert "changed elsewhere" in opened(app, "search")
    assert stored(case_study.workspace) == case_study.study.changed(mttr_hours=25)


def test_achieved_availability_starts_with_the_studys_own_customer(open_page, logs):
    workspace = logs(
        "product,serial,delivered,customer\nPump,1,2024-01-01,North\nPump,2,2024-01-01,South",
        "serial,failed,repair_hours\n1,2024-03-01,16\n2,2024-03-01,900",
    )
    study = Study.checked(
        customer="north",
        target=0.999,
        mttr_hours=24,
        systems={"Set": {"Pump": 1}},
        configurations=only(1, 1, "Set"),
    )
    save_study(workspace, study)
    said = opened(open_page("configurations", as_of="2025-01-01"), "achieved")
    assert "For 1 of 1 that implies 0.99818, which misses 0.999" in said
