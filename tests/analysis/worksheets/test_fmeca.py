from datetime import date

import pytest

from reliability.analysis.fmeca.assessment import assess_fmeca, occurrence_step
from reliability.analysis.fmeca.worksheets import blank_row, branches, select_modes, taking_suggestions
from reliability.domain.fmeca import FmecaRow, FmecaSettings, Zone

TODAY = date(2025, 6, 1)
RANKED = {"severity": "8", "occurrence": "7", "detection": "5"}


def assessed(*rows, **settings):
    numbered = [
        FmecaRow(**{"number": number, "item": "Pump", "mode": f"Mode {number}", **row})
        for number, row in enumerate(rows, 1)
    ]
    return assess_fmeca(FmecaSettings(name="Pump", **settings), numbered)


def test_the_published_rpn_reduction():
    (mode,) = assessed({**RANKED, "action": "Coat it", "occurrence_after": "5", "detection_after": "4"}).modes
    assert (mode.rpn, mode.rpn_after, round(mode.reduction, 2)) == (280, 160, 0.43)


@pytest.mark.parametrize(
    ("status", "now", "after"), [("", 280, 200), ("closed", 200, 200), ("Cancelled", 280, 280)]
)
def test_only_a_completed_action_lowers_the_risk(status, now, after):
    (mode,) = assessed({**RANKED, "action": "Coat it", "occurrence_after": "5", "status": status}).modes
    assert (mode.now.rpn, mode.risk("after").rpn) == (now, after)


def test_a_mistyped_rank_after_does_not_hide_the_risk():
    fmeca = assessed({**RANKED, "action": "Coat it", "status": "Done", "occurrence_after": "55"})
    assert fmeca.modes[0].now.rpn == 280
    assert "Occurrence after is “55”" in str(fmeca.problems[0])


def test_an_action_is_overdue_from_the_day_after_unless_finished():
    late = {"action": "Coat it", "due": date(2025, 5, 31)}
    fmeca = assessed(
        late,
        {**late, "due": TODAY},
        {**late, "status": "Done"},
        {**late, "status": "Waiting"},
        {"action": "None"},
    )
    assert [mode.overdue(TODAY) for mode in fmeca.modes] == [True, False, False, True, False]
    assert fmeca.actions_sentence(TODAY) == "4 corrective actions: 1 done, 3 still to do, 2 overdue."


def test_item_criticality_is_summed_within_a_severity_class_only():
    base = {"rate_per_million_hours": 617, "mission_hours": 5.28}
    fmeca = assessed(
        {**base, "severity": "7", "mode_ratio": 0.35, "effect_probability": 0.75},
        {**base, "severity": "9", "mode_ratio": 0.15},
        {**base, "severity": "2", "mode_ratio": 0.5},
    )
    assert fmeca.modes[0].criticality == pytest.approx(8.55162e-4)
    assert [(item.severity_class, item.modes, item.criticality) for item in fmeca.items] == [
        (3, 2, pytest.approx(8.55162e-4 + 4.88664e-4)),
        (1, 1, pytest.approx(1.62888e-3)),
    ]
    assert not fmeca.problems


def test_a_mode_with_a_row_for_each_cause_counts_once():
    row = {"mode": "Seized", "severity": "7", "rate_per_million_hours": 10, "mode_ratio": 0.6}
    fmeca = assessed(
        {**row, "cause": "Dirt"},
        {**row, "cause": "Heat"},
        {**row, "mode": "Leak", "mode_ratio": 0.4},
        mission_hours=1000,
    )
    assert not fmeca.problems
    assert fmeca.items[0].criticality == pytest.approx(0.01)


def test_a_mode_without_a_ratio_among_modes_with_one_is_named():
    (problem,) = assessed({"mode_ratio": 1}, {"rate_per_million_hours": 10}).problems
    assert str(problem).startswith("Row 2 (Pump: Mode 2): It has no mode ratio")


def test_each_fault_names_its_row_and_spoils_only_its_own_figures():
    fmeca = assessed(
        {**RANKED, "severity": "11", "rate_per_million_hours": 10, "mode_ratio": 0.5},
        {**RANKED, "rate_per_million_hours": -10, "mode_ratio": 0.4},
        {**RANKED, "item": "Valve", "rate_per_million_hours": 10, "effect_probability": 1.5},
        mission_hours=1000,
    )
    assert list(map(str, fmeca.problems)) == [
        "Row 1 (Pump: Mode 1): Severity is “11”, which is not on the scale 1 to 10.",
        "Row 1 (Pump: Mode 1): The mode ratios of Pump add up to 0.9, not 1 (rows 1, 2).",
        "Row 2 (Pump: Mode 2): Rate per million hours is -10; it can't be negative.",
        "Row 3 (Valve: Mode 3): Effect probability is 1.5; it must be from 0 to 1, such as 0.35 for 35%.",
    ]
    assert [(mode.rpn, mode.criticality) for mode in fmeca.modes] == [
        (None, pytest.approx(0.005)),
        (280, None),
        (280, None),
    ]
    assert fmeca.caveats(TODAY) == ("1 mode lacks a severity or occurrence, so may hide a risk.",)


def test_a_rate_places_a_mode_in_the_matrix_and_suggests_its_occurrence():
    # 12 × 0.5 per million hours is a chance of 0.051 a year.
    fmeca = assessed({"severity": "10", "rate_per_million_hours": 12, "mode_ratio": 0.5}, {"mode_ratio": 0.5})
    assert (fmeca.modes[0].suggested_occurrence, fmeca.modes[0].rpn) == ("7", None)
    assert fmeca.matrix() == {(4, 3): 1}
    assert [(edit.number, edit.after) for edit in taking_suggestions(fmeca.modes)] == [(1, "7")]
    assert (
        fmeca.sentence == "1 of 1 ranked failure mode is not acceptable, and no action is under way for it."
    )


@pytest.mark.parametrize("scale", ["1-3", "A-E", "1-6", "1-100"])
def test_suggestions_on_another_scale_rise_with_the_rate_to_its_top(scale):
    settings = FmecaSettings(name="Pump", occurrence_scale=scale)
    steps = [occurrence_step(settings, 10 ** (power / 4)) for power in range(-20, 20)]
    assert steps == sorted(steps)
    assert 1 <= steps[0] <= len(settings.scale("occurrence")) / 3
    assert steps[-1] == len(settings.scale("occurrence"))


def test_the_users_own_zones_decide():
    strict = [[Zone.UNACCEPTABLE] * 5] * 4
    assert assessed(RANKED).modes[0].now.zone is Zone.ALARP
    assert assessed(RANKED, zones=strict).modes[0].now.zone is Zone.UNACCEPTABLE


def test_finding_rows_in_the_hierarchy():
    fmeca = assessed(
        {"system": "Rack > Cooling", "item": "Fan", "rate_per_million_hours": 5, "mode_ratio": 1},
        {"system": "Rack > Power", "item": "Fuse", **RANKED},
        {"system": "rack > cooling", "item": "Filter", "cause": "Fine dust"},
    )

    def numbers(**choices):
        return [mode.row.number for mode in select_modes(fmeca, TODAY, **choices)]

    assert [path[-1] for path in branches(fmeca)] == ["Rack", "Cooling", "Fan", "Filter", "Power", "Fuse"]
    assert numbers() == [1, 3, 2]
    assert numbers(branch=("Rack", "Cooling")) == numbers(selection="Not fully ranked") == [1, 3]
    assert numbers(words="DUST filter") == [3]
    assert numbers(order="Highest RPN")[0] == 2
    assert blank_row(fmeca, ("Rack", "Cooling", "Fan")).rate_per_million_hours == 5
    assert blank_row(fmeca, ("Rack", "Power")) == FmecaRow(system="Rack > Power")
