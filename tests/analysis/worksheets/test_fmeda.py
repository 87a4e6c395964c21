import pytest

from reliability.analysis.fmeda import functions
from reliability.analysis.fmeda.assessment import assess_fmeda, share_at_least
from reliability.analysis.fmeda.worksheets import FMEDAS
from reliability.analysis.workspaces import Workspace
from reliability.domain.errors import InputError, StaleEditError
from reliability.domain.fmeda import FmedaRow, FmedaSettings, SafetyFunction, Stage
from reliability.domain.worksheets import CellEdit

SETTLE = {"component": "Spring", "fit": 200, "mode": "Settle", "mode_ratio": 0.3, "effect": "safe"}
BREAK = {**SETTLE, "mode": "Break", "mode_ratio": 0.7, "effect": "dangerous", "coverage": 0.9}


def assessed(*rows):
    return assess_fmeda(
        FmedaSettings(name="Valve"), [FmedaRow(number=n, **row) for n, row in enumerate(rows, 1)]
    )


def test_the_published_spring_splits_into_60_and_140():
    fmeda = assessed(SETTLE, BREAK)
    assert (fmeda.rates.safe_undetected, fmeda.rates.dangerous) == pytest.approx((60, 140))
    assert fmeda.sentence == (
        "The safe failure fraction is 93%, and diagnostics find 90% of dangerous failures. "
        "14 FIT stay undetected, 100% of them from Spring: Break."
    )
    assert not fmeda.problems
    assert assessed({**SETTLE, "quantity": 3}, {**BREAK, "quantity": 3}).rates.total == pytest.approx(600)


@pytest.mark.parametrize("doubt", [{"effect": ""}, {"effect": "maybe"}, {"coverage": 1.2}])
def test_doubt_counts_as_dangerous_and_undetected(doubt):
    fmeda = assessed(SETTLE, BREAK | doubt)
    assert fmeda.rates.dangerous_undetected == pytest.approx(140)
    assert [problem.row.number for problem in fmeda.problems] == [2]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            {"mode_ratio": 0.6},
            "Row 1 (Spring: Settle): The mode ratios of Spring add up to 0.9, not 1 (rows 1, 2).",
        ),
        ({"fit": -200}, "Row 2 (Spring: Break): FIT is -200; it can't be negative."),
        ({"fit": 140}, "Row 2 (Spring: Break): Its FIT differs from row 1's."),
    ],
)
def test_faults_name_their_row(change, message):
    (problem,) = assessed(SETTLE, BREAK | change).problems
    assert str(problem).startswith(message)


def test_a_row_that_is_left_out_is_said_beside_the_result():
    assert assessed(SETTLE, BREAK | {"fit": -200}).caveats == (
        "1 row is left out, so the rates are too low.",
    )


def test_two_parts_of_one_name_differ_by_reference_or_rate():
    assert not assessed(SETTLE, BREAK, SETTLE | {"reference": "S2"}, BREAK | {"reference": "S2"}).problems
    assert not assessed(SETTLE, BREAK, SETTLE | {"fit": 25}, BREAK | {"fit": 25}).problems
    assert "add up to 2" in str(assessed(SETTLE, BREAK, SETTLE, BREAK).problems[0])


def test_rounding_never_flatters():
    assert (share_at_least(0.89996), share_at_least(0.9), share_at_least(0.57)) == ("89.9%", "90%", "57%")
    assert functions.probability_at_most(1.1101e-3) == "1.12e-03"


def test_a_safety_function_adds_its_stages_and_follows_its_worksheets():
    workspace = Workspace()
    row = FmedaRow(component="Valve", fit=2500, mode="Sticks", mode_ratio=1, effect="dangerous", coverage=0.9)
    valve = FMEDAS.create(workspace, FmedaSettings(name="Valve"), [row])
    sensor = Stage(dangerous_undetected_fit=2500, voting="2oo3", common_cause=0.02)
    solver = Stage(dangerous_detected_fit=1500, dangerous_undetected_fit=1000, voting="1oo2")
    trip = SafetyFunction(name="Trip", target_sil=3, stages=(sensor, solver, Stage(worksheets=(valve.key,))))
    saved = functions.save_function(workspace, trip)

    result = functions.assess_function(workspace, trip)
    assert result.probability == pytest.approx(6.8212e-4 + 4.6178e-4 + 1.1150e-3, rel=1e-5)
    assert (
        "SIL 2 band, which misses the target of SIL 3. The final element accounts for 49%" in result.sentence
    )

    FMEDAS.edit(workspace, valve.key, [CellEdit(1, "fit", 2500, 250_000)])
    result = functions.assess_function(workspace, trip)
    assert result.sil is None
    assert "is 0.219. Above 0.1" in result.caveats[0]

    with pytest.raises(InputError, match="“Trip” takes its rates from this worksheet"):
        functions.delete_fmeda(workspace, valve.key)
    functions.save_function(workspace, trip.changed(target_sil=2), replacing=saved)
    with pytest.raises(StaleEditError):
        functions.save_function(workspace, trip.changed(name="Shutdown"), replacing=saved)


def test_a_stage_without_a_rate_gives_no_band():
    stages = (Stage(dangerous_undetected_fit=1), Stage(), Stage(dangerous_undetected_fit=1))
    result = functions.assess_function(Workspace(), SafetyFunction(name="Trip", stages=stages))
    assert result.sil is None
    assert result.sentence == "Give the logic solver a dangerous failure rate to see the SIL band."
