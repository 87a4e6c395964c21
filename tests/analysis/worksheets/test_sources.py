"""Rows that come from the field data or the library, and the comparison with the field."""

from datetime import date

import pytest

from reliability.analysis.components import field_components, library_components
from reliability.analysis.demo_fleet import demo_logs
from reliability.analysis.fmeca import add_example as add_fmeca
from reliability.analysis.fmeca import field
from reliability.analysis.fmeca.worksheets import FMECAS, editor, stored_fmeca
from reliability.analysis.fmeda import add_example as add_fmeda
from reliability.analysis.fmeda import functions
from reliability.analysis.fmeda import worksheets as fmeda
from reliability.analysis.logs.files import load_logs
from reliability.analysis.parts.example import add_example as add_library
from reliability.domain.fmeca import FmecaRow, FmecaSettings
from reliability.domain.worksheets import CellEdit
from tests.support import csv

# A thousand pumps have run 2.4 million hours by the first day, and 4.8 million by the second.
EARLY, LATE = date(2024, 4, 10), date(2024, 7, 19)


@pytest.fixture
def pumps():
    failures = """
        product,failed,part,mode,quantity
        Pump,2024-02-01,Seal,Leak,9
        Pump,2024-03-01,Seal,Torn,3
        Pump,2024-06-01,Seal,Leak,33
        Pump,2024-06-02,Seal,Hard,3
    """
    return load_logs(csv("product,delivered,quantity\nPump,2024-01-01,1000"), csv(failures, "failures.csv"))


def started(workspace):
    return field.start_fmeca(workspace, EARLY, "Pump", "Pump", field_components(workspace, EARLY, "Pump")).key


def figures(workspace, key):
    return {
        row.mode: (row.rate_per_million_hours, row.mode_ratio, row.occurrence)
        for row in FMECAS.rows(workspace, key)
    }


def test_rows_start_with_the_fields_figures_and_refresh_from_it(pumps):
    key = started(pumps)
    assert figures(pumps, key) == {"Leak": (5, 0.75, "6"), "Torn": (5, 0.25, "5")}
    assert FMECAS.rows(pumps, key)[0].source == "Field data of Pump, 9 failures, as of 2024-04-10"
    assert field.extend_fmeca(pumps, EARLY, key, field_components(pumps, EARLY)) == 0

    editor(key).enter(pumps, [CellEdit(2, "occurrence", "5", "9"), CellEdit(1, "mode", "Leak", "Drips")])
    refresh = field.refresh_fmeca(pumps, LATE, stored_fmeca(pumps, key))
    editor(key).refresh(pumps, refresh)
    assert refresh.sentence == "Updated the figures of 2 rows. Added 1 new mode."
    assert figures(pumps, key) == {
        "Drips": (10, 0.875, "7"),
        "Torn": (10, 0.0625, "9"),
        "Hard": (10, 0.0625, "5"),
    }


def test_a_typed_rate_goes_to_all_the_items_modes_and_a_refresh_leaves_it_alone(pumps):
    key = started(pumps)
    editor(key).enter(pumps, [CellEdit(1, "rate_per_million_hours", 5, 1.0)])
    editor(key).refresh(pumps, field.refresh_fmeca(pumps, LATE, stored_fmeca(pumps, key)))
    assert figures(pumps, key) == {"Leak": (1, 0.75, "6"), "Torn": (1, 0.25, "5")}


def test_a_mode_that_its_source_has_lost_keeps_its_figures(pumps):
    refresh = field.refresh_fmeca(pumps, date(2024, 2, 15), stored_fmeca(pumps, started(pumps)))
    assert [row.mode for row in refresh.lost] == ["Torn"]
    assert {edit.number for edit in refresh.edits} == {1}


def test_what_the_worksheet_lacks_or_underrates_reaches_the_overview_until_put_right(pumps):
    key = started(pumps)
    assert field.attention(pumps, EARLY) == []
    editor(key).enter(
        pumps, [CellEdit(1, "action", None, "New seal"), CellEdit(1, "due", None, date(2024, 7, 1))]
    )
    assert [(each.message, each.urgent) for each in field.attention(pumps, LATE)] == [
        ("1 corrective action overdue in the FMECA “Pump”. Seal: Leak was due on 2024-07-01.", True),
        ("The FMECA “Pump” lacks 1 mode and underrates 1 mode seen in the field.", False),
    ]
    fmeca = stored_fmeca(pumps, key)
    underrated, lacking = field.field_gaps(pumps, LATE, fmeca)
    assert underrated.reason == "Its occurrence is 6, but the field points to 7."
    editor(key).apply(
        pumps, field.adopting(fmeca.settings, underrated, LATE), field.lacking_rows(fmeca, [lacking], LATE)
    )
    assert field.field_gaps(pumps, LATE, stored_fmeca(pumps, key)) == []


@pytest.mark.parametrize(("rate", "flagged"), [(2.2, True), (2.3, False)])
def test_a_rate_is_underrated_only_beyond_chance(pumps, rate, flagged):
    # Nine failures in 2.4 million hours are at least χ²(0.1; 18)/4.8 = 2.26 at 90%.
    rows = [
        FmecaRow(item="seal", mode="LEAK", rate_per_million_hours=rate),
        FmecaRow(item="Gland", mode="Splits"),
    ]
    key = FMECAS.create(pumps, FmecaSettings(name="Pump", product="Pump"), rows).key
    *underrated, lacking = field.field_gaps(pumps, EARLY, stored_fmeca(pumps, key))
    assert bool(underrated) == flagged
    editor(key).apply(pumps, field.matching(FMECAS.rows(pumps, key)[1], lacking))
    assert len(field.field_gaps(pumps, EARLY, stored_fmeca(pumps, key))) == flagged


def test_an_fmeda_from_the_library_is_in_fit_and_is_compared_with_the_field(pumps):
    key = fmeda.start_fmeda(pumps, EARLY, "Pump", "Pump", library_components(pumps, EARLY, "seal")).key
    sheet = fmeda.stored_fmeda(pumps, key)
    assert sheet.rates.dangerous_undetected == pytest.approx(5000)
    assert fmeda.field_comparison(pumps, LATE, sheet, 0.9).optimistic
    fmeda.editor(key).refresh(pumps, fmeda.refresh_fmeda(pumps, LATE, sheet))
    assert fmeda.stored_fmeda(pumps, key).rates.total == pytest.approx(10_000)


def test_the_demo_has_a_sound_example_of_each():
    workspace, today = load_logs(*demo_logs(None)), date.today()
    for add_example in (add_library, add_fmeca, add_fmeda):
        add_example(workspace)
    fmeca = stored_fmeca(workspace, FMECAS.entries(workspace)[0].key)
    valve = fmeda.stored_fmeda(workspace, fmeda.FMEDAS.entries(workspace)[0].key)
    assert fmeca.problems == valve.problems == ()
    assert all(mode.rpn for mode in fmeca.modes)
    assert [each.urgent for each in field.attention(workspace, today)] == [True, False]
    assert functions.assess_function(workspace, functions.saved_functions(workspace)[0].body).sil == 2
    assert fmeda.refresh_fmeda(workspace, today, valve).sentence == "No figure has changed."
