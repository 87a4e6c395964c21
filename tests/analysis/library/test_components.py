import pandas as pd
import pytest

from reliability.analysis.components import library_components
from reliability.analysis.fleet import save_product_settings
from reliability.analysis.logs.files import load_logs
from reliability.analysis.parts.entries import (
    entry_history,
    entry_rows,
    find_entries,
    save_entry,
    withdraw_entry,
)
from reliability.analysis.parts.files import import_file, library_files, remove_file
from reliability.analysis.parts.fleet import product_parts
from reliability.analysis.parts.warranty import add_to_library, apportionment, save_product_parts
from reliability.domain.components import COMPONENT_ENTRIES, ComponentEntry, FittedPart, ProductParts
from reliability.domain.errors import InputError, NoEstimateError, StaleEditError
from reliability.domain.settings import ProductSettings
from reliability.domain.tables import Upload
from reliability.report.sheets import tables_workbook
from tests.support import NEW_YEAR, ROOT, csv

SPRINGS = ROOT / "data" / "parts" / "goble-bukowski-springs.csv"
PIN = ComponentEntry(group="Pin", fit=5)


def state(workspace, product, *parts):
    save_product_parts(workspace, NEW_YEAR, ProductParts(parts=parts), product_parts(workspace, product))


def test_the_worked_example_of_goble_and_bukowski(library):
    load_logs(
        csv("product,quantity,hours,hours_date\nPositioner,10000,10000,2024-12-01"),
        csv("product,failed,quantity,part\nPositioner,2024-06-01,18,Seal\nPositioner,2024-06-02,52,Spool"),
        into=library,
    )
    save_product_settings(library, "Positioner", ProductSettings(reporting_fraction=0.7))
    unfailed = [FittedPart(name=f"Screw {number}") for number in range(30)]
    state(library, "Positioner", FittedPart(name="Seal", share=0.2, reason="Tooling corrected"), *unfailed)

    result = apportionment(library, NEW_YEAR, "Positioner")
    assert (result.initial_fit, result.fit) == pytest.approx((1000, 1030))
    assert [each.fit for each in result.components] == pytest.approx([800, 200, *[1] * 30])

    assert add_to_library(library, result) == 32
    (seal,) = find_entries(library, "seal")
    assert (seal.entry.name, seal.entry.basis, seal.saved_by) == (
        "Seal (in Positioner)",
        "warranty",
        "tester",
    )
    assert "25.7% to 20%: Tooling corrected" in seal.reason
    assert add_to_library(library, result) == 0


def test_failures_that_name_no_part_stay_in_the_products_rate(valves):
    result = apportionment(valves, NEW_YEAR, "Valve")
    assert [each.fit for each in result.components] == pytest.approx([7500, 2500])
    assert "No part is named for 2 of the 10" in result.caveats[0]


def test_entries_are_per_component_and_keep_an_experts_modes(valves):
    state(valves, "Valve", FittedPart(name="Seal", fitted=3), FittedPart(name="Pin"))
    add_to_library(valves, apportionment(valves, NEW_YEAR, "Valve"))
    pin, seal, spring = find_entries(valves)
    assert (seal.entry.fit, seal.entry.shares["Leaking"]) == pytest.approx((2500, 0.6))
    assert (spring.entry.group, spring.entry.type, spring.entry.basis) == ("Spring", "coil", "field")

    save_entry(valves, pin.entry.changed(modes=[{"mode": "Shear", "ratio": 1}]), "Review", replacing=pin)
    state(valves, "Valve", FittedPart(name="Seal", fitted=3), FittedPart(name="Pin", fitted=2))
    assert add_to_library(valves, apportionment(valves, NEW_YEAR, "Valve")) == 1
    history = [(each.entry.fit, each.entry.shares) for each in entry_history(valves, pin.entry.name)]
    assert history == [(5, {"Shear": 1}), (10, {"Shear": 1}), (10, {})]


def test_a_changed_share_needs_a_reason_and_must_leave_room(valves):
    with pytest.raises(InputError, match="reason for changing the share of “Seal”"):
        FittedPart.checked(name="Seal", share=0.2)
    with pytest.raises(InputError, match="leaves nothing"):
        state(valves, "Valve", FittedPart(name="Seal", share=1, reason="All of them"))
    assert product_parts(valves, "Valve").version == 0
    with pytest.raises(NoEstimateError, match="no relevant failure"):
        apportionment(valves, NEW_YEAR, "Pump")


def test_a_spring_of_200_fit_settles_at_60_and_breaks_at_140(library):
    import_file(library, SPRINGS, COMPONENT_ENTRIES)
    (spring,) = library_components(library, NEW_YEAR, "coil tension")
    assert {mode.mode: 1000 * mode.rate_per_million_hours for mode in spring.modes} == pytest.approx(
        {"Settle": 60, "Break": 140}
    )


def test_unsound_entries_are_named_by_row_and_the_rest_imported(library, take):
    imported = take(
        COMPONENT_ENTRIES,
        """
        group,fit,mode,mode_ratio
        Short,10,a,0.3
        Short,10,b,0.6
        Two rates,10,a,0.5
        Two rates,20,b,0.5
        No ratio,10,a,
        Thirds,9,a,0.33
        Thirds,9,b,0.33
        Thirds,9,c,0.33
        Negative,-1,,
        """,
    )
    messages = {problem.row: problem.message for problem in imported.problems if problem.row}
    assert sorted(messages) == [2, 4, 6, 10]
    assert "add up to 0.9, not 1" in messages[2]
    (thirds,) = library_components(library, NEW_YEAR)
    assert sum(mode.share for mode in thirds.modes) == pytest.approx(1)


def test_entries_round_trip_and_removing_a_file_brings_back_the_earlier_version(valves, take):
    add_to_library(valves, apportionment(valves, NEW_YEAR, "Valve"))
    save_entry(valves, PIN, "")
    entries = [saved.entry for saved in find_entries(valves)]
    export = Upload("export.xlsx", tables_workbook({"Entries": pd.DataFrame(entry_rows(entries))}))
    assert import_file(valves, export, COMPONENT_ENTRIES).added == 0
    assert import_file(type(valves)(), export, COMPONENT_ENTRIES).added == 3

    take(COMPONENT_ENTRIES, "group,fit\npin,50")
    assert find_entries(valves, "pin")[0].entry.fit == 50
    remove_file(valves, library_files(valves)[0])
    assert find_entries(valves, "pin")[0].entry == PIN


def test_changing_renaming_and_withdrawing_an_entry(library):
    save_entry(library, PIN, "")
    (first,) = find_entries(library)
    with pytest.raises(InputError, match="already an entry"):
        save_entry(library, PIN, "")
    with pytest.raises(InputError, match="Give the reason"):
        save_entry(library, PIN.changed(fit=6), " ", replacing=first)
    save_entry(library, PIN.changed(type="dowel"), "More exact", replacing=first)
    with pytest.raises(StaleEditError):
        save_entry(library, PIN.changed(fit=7), "Late", replacing=first)

    (renamed,) = find_entries(library)
    assert renamed.reason == "Was “Pin”. More exact"
    withdraw_entry(library, renamed, "Obsolete")
    assert find_entries(library) == ()
    assert [each.withdrawn for each in entry_history(library, "pin, dowel")] == [True, False]
