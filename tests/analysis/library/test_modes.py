from datetime import date

import pandas as pd
import pytest

from reliability.analysis.components import field_components, library_components
from reliability.analysis.modes.distribution import Standing, distribution_of
from reliability.analysis.modes.parts import (
    all_distributions,
    failures_left_out,
    logged_rows,
    mode_record_rows,
    part_modes,
    part_titles,
)
from reliability.analysis.modes.rules import Rulebook, drop_modes, forget_wordings, group_wordings, rulebook
from reliability.analysis.modes.suggestions import suggestions
from reliability.analysis.parts.files import import_file
from reliability.domain.errors import InputError, StaleEditError
from reliability.domain.modes import MODE_RECORDS, ModeRecord, ModeRules
from reliability.domain.parts import PART_RECORDS
from reliability.domain.tables import Upload
from reliability.report.sheets import tables_workbook
from tests.support import NEW_YEAR, ROOT

FMD = ROOT / "data" / "parts" / "fmd-2013-example.csv"


def counted(quantities, part="Part"):
    records = [ModeRecord(part, wording, "A", quantity) for wording, quantity in quantities.items()]
    return distribution_of(part, records, Rulebook())


def normalised(distribution):
    return [100 * mode.normalised_share for mode in distribution.modes if mode.normalised_share]


def quantities(workspace, title):
    return {mode.name: mode.quantity for mode in part_modes(workspace, NEW_YEAR, title).distribution.modes}


def test_table_1_2_adds_quantities_across_sources():
    records = [
        *(
            ModeRecord("P", mode, "1", percent=percent)
            for mode, percent in zip("abc", (75, 15, 10), strict=True)
        ),
        *(ModeRecord("P", mode, "2", quantity) for mode, quantity in zip("abc", (8, 5, 2), strict=True)),
        *(ModeRecord("P", mode, "3", quantity) for mode, quantity in zip("abc", (2, 3, 1), strict=True)),
    ]
    merged = distribution_of("P", records, Rulebook())
    assert [mode.quantity for mode in merged.modes] == [25, 11, 5]
    assert normalised(merged) == pytest.approx([61.0, 26.8, 12.2], abs=0.05)
    assert merged.problems == ()


def test_figure_1_1(library):
    import_file(library, FMD, MODE_RECORDS)
    actuator = part_modes(library, NEW_YEAR, "Actuator").distribution
    assert normalised(actuator) == [43.75, 18.75, 12.5, 12.5, 12.5]
    assert (actuator.total(), actuator.total(Standing.NOT_INHERENT), len(actuator.sources)) == (33, 12, 6)
    assert actuator.modes[0].share == pytest.approx(0.212, abs=5e-4)
    unreported = [mode.name for mode in actuator.modes if mode.standing is Standing.NOT_REPORTED]
    assert unreported == ["Jammed/stuck", "No output", "Reduced output"]

    (component,) = library_components(library, NEW_YEAR, "actuator")
    assert [mode.failures for mode in component.modes] == [7, 3, 2, 2, 2, 1, 1, 1, 1, 1]
    assert component.modes[-1].share == pytest.approx(1 / 21)


def test_figure_1_2():
    inherent = {f"Mode {number}": n for number, n in enumerate([48, 16, 9, 7, 4, 4, *[2] * 4, *[1] * 6])}
    actuator = counted(inherent | {"unknown": 14, "WORKMANSHIP": 2, "Induced": 1})
    assert normalised(actuator) == pytest.approx([54.5, 18.2, 10.2, 8.0, 4.5, 4.5], abs=0.05)


def test_tied_modes_are_kept_and_that_is_said():
    tied = counted(dict.fromkeys("abcdefgh", 1))
    assert normalised(tied) == [12.5] * 8
    assert "8 modes are kept instead of 7" in tied.notes[0]
    assert "no single leading mode" in tied.sentence


def test_a_part_with_no_known_mode_says_so():
    assert "none in a known mode" in counted({"Unknown": 3}).sentence
    assert "no source says how often" in counted({"Leak": None}).sentence


def test_rescaled_percentages_get_a_note_with_their_row(library, take):
    take(MODE_RECORDS, "part,mode,percent\nRelay,Open,60\nRelay,Short,20\nRelay,Arc,0\nRelay,Stuck,N/R")
    (problem,) = part_modes(library, NEW_YEAR, "Relay").distribution.problems
    assert (problem.row, "add up to 80" in problem.message) == (2, True)
    assert quantities(library, "Relay") == {"Open": 3, "Short": 1, "Arc": None, "Stuck": None}


def test_a_file_without_quantities_or_percentages_gets_a_note(take):
    (problem,) = take(MODE_RECORDS, "part,mode\nRelay,Open").problems
    assert "No column was read as quantity or percent" in problem.message


def test_the_logs_give_shares_and_rates_from_relevant_failures_only(valves):
    seal, spring = field_components(valves, NEW_YEAR, "valve")
    assert (seal.name, seal.product, seal.rate_per_million_hours) == ("Seal", "Valve", 6)
    assert {mode.mode: mode.rate_per_million_hours for mode in seal.modes} == pytest.approx(
        {"Leaking": 3.6, "leaked": 1.2, "Torn": 1.2}
    )
    assert spring.name == "Spring, coil"
    assert field_components(valves, NEW_YEAR, "Pump") == ()
    assert field_components(valves, date(2024, 1, 1)) == ()

    result = part_modes(valves, NEW_YEAR, "Seal")
    assert result.rate_of(result.distribution.modes[0]) == pytest.approx(3.6)
    assert sorted(logged_rows(valves, NEW_YEAR, result)["Row"]) == [2, 3, 4, 5]
    assert failures_left_out(valves, NEW_YEAR) == 2


def test_a_grouping_applies_to_later_imports_follows_a_merge_and_can_be_undone(valves, take):
    group_wordings(valves, rulebook(valves), "Seal", {"leaked": "Leaking"})
    take(MODE_RECORDS, "part,mode,quantity\nseal,LEAKED.,10\nHose,leaked,1")
    assert quantities(valves, "Seal") == {"Leaking": 14, "Torn": 1, "Unknown": 1}
    assert quantities(valves, "Hose") == {"leaked": 1}

    group_wordings(valves, rulebook(valves), "Seal", {"Leaking": "Loss of seal", "Torn": "Loss of seal"})
    assert quantities(valves, "Seal") == {"Loss of seal": 15, "Unknown": 1}
    forget_wordings(valves, rulebook(valves), "Seal", ["leaking"])
    assert quantities(valves, "Seal") == {"Leaking": 14, "Loss of seal": 1, "Unknown": 1}


def test_a_parts_own_grouping_beats_the_general_one_until_that_is_made_from_it(valves, take):
    take(MODE_RECORDS, "part,mode,quantity\nHose,Torn,1")
    group_wordings(valves, rulebook(valves), "Seal", {"Torn": "Split"})
    group_wordings(valves, rulebook(valves), "Hose", {"Torn": "Burst"}, every_part=True)
    assert ("Split" in quantities(valves, "Seal"), quantities(valves, "Hose")) == (True, {"Burst": 1})
    group_wordings(valves, rulebook(valves), "Seal", {"Torn": "Ripped"}, every_part=True)
    assert "Ripped" in quantities(valves, "Seal")


def test_merging_back_the_other_way_makes_no_loop(valves):
    group_wordings(valves, rulebook(valves), "Seal", {"leaked": "Leaking"})
    group_wordings(valves, rulebook(valves), "Seal", {"Leaking": "Leaked"})
    assert quantities(valves, "Seal")["Leaked"] == 4


def test_a_dropped_mode_passes_its_share_on_and_the_part_keeps_its_rate(valves):
    drop_modes(valves, rulebook(valves), "Seal", ["torn"])
    seal = field_components(valves, NEW_YEAR)[0]
    assert [(mode.share, mode.rate_per_million_hours) for mode in seal.modes] == [(0.75, 4.5), (0.25, 1.5)]


def test_a_stale_or_empty_grouping_is_refused(library):
    shown = rulebook(library)
    group_wordings(library, shown, "Seal", {"a": "b"})
    with pytest.raises(StaleEditError, match="changed elsewhere"):
        group_wordings(library, shown, "Seal", {"c": "d"})
    with pytest.raises(InputError, match="name their mode"):
        group_wordings(library, rulebook(library), "Seal", {"c": " "})


def test_signs_and_decimals_tell_wordings_apart():
    rules = ModeRules(groups={"drift <5%": "Slight", "0.5 V low": "Low", "offset -2": "Negative"})
    assert rules.mode_of("Drift<5%") == "Slight"
    for other in ("drift >5%", "05 V low", "offset 2"):
        assert rules.mode_of(other) == other


def test_a_family_merges_its_sub_types_under_their_own_groupings(library, take):
    take(MODE_RECORDS, 'part,mode,quantity\n"Valve, Ball",stuck,3\n"Valve, Gate",Seized,1\nValves,Leak,9')
    take(PART_RECORDS, 'description,failures,hours\n"Valve, Ball",8,1000000')
    group_wordings(library, rulebook(library), "Valve, Ball", {"stuck": "Seized"})
    assert part_titles(library, NEW_YEAR) == ("Valve, Ball", "Valve, Gate", "Valves", "Valve (all types)")
    assert quantities(library, "Valve (all types)") == {"Seized": 4}
    family = library_components(library, NEW_YEAR, "Valve (all types)", 1)[0]
    assert (family.name, family.modes[0].failures) == ("Valve (all types)", 4)
    assert family.modes[0].rate_per_million_hours == pytest.approx(8)


def test_a_merged_rate_takes_the_modes_of_a_more_general_part(library, take):
    take(MODE_RECORDS, "part,mode,quantity\nRelay,Open,3\nRelay,Short,1")
    take(PART_RECORDS, 'description,failures,hours\n"Relay, Reed",2,1000000')
    (reed,) = library_components(library, NEW_YEAR, "reed")
    assert [mode.rate_per_million_hours for mode in reed.modes] == pytest.approx([1.5, 0.5])
    assert library_components(library, NEW_YEAR, "relay", 1)[0].rate_per_million_hours == pytest.approx(2)


def test_an_export_imports_to_the_same_distributions_here_or_elsewhere(valves):
    def figures(workspace):
        parts = all_distributions(workspace, NEW_YEAR)
        return {(part.part, mode.name): mode.quantity for part in parts for mode in part.modes}

    import_file(valves, FMD, MODE_RECORDS)
    before = figures(valves)
    table = pd.DataFrame(mode_record_rows(valves, NEW_YEAR), columns=MODE_RECORDS.field_names)
    for workspace in (valves, type(valves)()):
        import_file(workspace, Upload("export.xlsx", tables_workbook({"Modes": table})), MODE_RECORDS)
        assert figures(workspace) == before


def test_suggestions_join_what_means_the_same_and_nothing_else():
    same = {"worn out": "Worn", "Bearing worn": "Worn", "Siezed": "Seized", "seized up": "Seized"}
    same |= {"O/C": "Open circuit", "leaked": "Leaking", "not known": "Unknown"}
    distinct = (
        "Output",
        "No output",
        "Pin 1 broken",
        "Pin 2 broken",
        "Overvoltage",
        "Undervoltage",
        "Stuck open",
    )
    wordings = dict.fromkeys(("Worn", "Seized", "Leaking"), 9) | dict.fromkeys((*same, *distinct), 1)
    found = suggestions(counted(wordings, "Fan bearing"), "Fan bearing")
    assert {each.wording: each.mode for each in found} == same
