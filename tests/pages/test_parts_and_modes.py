import pytest

from reliability.analysis.fleet import product_settings
from reliability.analysis.modes.rules import rulebook
from reliability.analysis.parts import add_example, predictions
from reliability.analysis.parts.bills import save_bill, saved_bills
from reliability.analysis.parts.entries import find_entries
from reliability.analysis.parts.rates import find_rates
from tests.support import NEW_YEAR, ROOT, labelled, page_text

MARKUP = "![x](y) *Seal*"


@pytest.fixture
def valves(logs):
    return logs(
        "product,quantity,hours,hours_date\nValve,100,10000,2024-12-01",
        f"""
        product,failed,quantity,part,mode
        Valve,2024-03-01,5,{MARKUP},Leaking
        Valve,2024-04-01,1,{MARKUP},leaked
        Valve,2024-05-01,2,{MARKUP},Torn
        Valve,2024-07-01,2,Spring,Broken
        """,
    )


def run(app, **state):
    """AppTest forgets the open tab and a table's edits between runs, so they are given each time."""
    for key, value in state.items():
        app.session_state[key] = value
    app.run()
    assert not app.exception, app.exception
    return page_text(app)


def press(app, label, **state):
    labelled(app.button, label).click()
    return run(app, **state)


def edits(edited=None, added=()):
    return {"edited_rows": edited or {}, "added_rows": list(added), "deleted_rows": []}


def test_the_fleets_own_parts_lead_the_library(valves, workspace, open_page):
    add_example(workspace)
    found = find_rates(workspace, NEW_YEAR).best_known(3)
    assert [each.failures for each in found[:2]] == [8, 2]
    assert found[2].failures > 8
    assert "Seal" in open_page("parts").subheader[0].value


def test_an_empty_workspace_says_what_to_do_on_every_tab(workspace, open_page):
    assert "No failure modes yet" in page_text(open_page("modes"))
    app = open_page("parts")
    assert "no part records yet" in page_text(app)
    assert "Name one to start" in run(app, tab="Predictions")
    assert "no deliveries yet" in run(app, tab="From warranty data")
    assert "No component entries yet" in run(app, tab="Component entries")
    run(app, tab="Import and export")
    assert "no part records yet" in run(app, tab="Part rates")


def test_the_worked_examples(workspace, open_page):
    add_example(workspace)
    app = open_page("parts")
    assert "Actuator, Mechanical, Linear: typically 41.7 failures per million hours" in page_text(app)
    app.text_input(key="parts_search").set_value("motor")
    assert "63% of these parts fail by about 1,070 hours" in run(app, parts_behind="Wear-out life")
    app.text_input(key="parts_search").set_value("diode")
    assert "no failure in 88,000,000 hours" in run(app, parts_behind="By quality and environment")
    app.text_input(key="parts_search").set_value("sprocket")
    assert "No part matches" in run(app)
    assert "leans optimistic" in run(app, tab="Predictions")
    assert "60 FIT, of which 18 as “Settle”" in run(app, tab="Component entries")
    assert len(predictions(workspace, NEW_YEAR)) == 2
    assert "43.8% of the 16 failures" in page_text(open_page("modes"))


def test_importing_shows_the_rows_that_could_not_be_used(workspace, open_page):
    content = (ROOT / "data" / "parts" / "nprd-95-examples.csv").read_bytes() + b"Relay,Com,GF,A,,500,,,\n"
    app = open_page("parts")
    app.file_uploader[0].set_value(("handbook.csv", content, "text/csv"))
    run(app)
    said = press(app, "Import")
    assert "Imported 8 records from handbook.csv. 1 could not be used" in said
    assert "typically 41.7" in said
    assert app.dataframe[0].value["Row"].tolist() == [10]


def test_grouping_merging_and_dropping(valves, open_page):
    app = open_page("modes")
    assert f"{MARKUP} fails most often as “Leaking”: 62.5% of the 8 failures" in page_text(app)
    assert not any("![x]" in each.value for each in (*app.markdown, *app.caption))
    assert "75% of the 8 failures" in press(app, "Group the ticked wordings")

    labelled(app.multiselect, "Drop these modes").select("Leaking")
    assert "has one known mode, “Torn”" in press(app, "Renormalise")
    assert app.dataframe[0].value["Per million h"][0] == 8

    assert "name their mode" in press(app, "Group and remember")
    labelled(app.multiselect, "Group or merge these").select("Torn")
    labelled(app.selectbox, "Into the mode").select("Induced")
    assert "none in a known mode" in press(app, "Group and remember")
    assert rulebook(valves).for_part(MARKUP).mode_of("torn") == "Induced"
    assert "Spring has one known mode" in page_text(open_page("modes", part="spring"))


def test_from_warranty_data_to_the_library(valves, open_page):
    tab = {"tab": "From warranty data"}
    app = open_page("parts", as_of="2025-01-01", **tab)
    assert "Valve fails at 10,000 FIT" in page_text(app)
    assert "10 ÷ (0.7 × 1,000,000 h)" in press(
        app, "Save with Goble and Bukowski's 0.7 and three months", **tab
    )
    assert product_settings(valves, "Valve").reporting_fraction == 0.7

    editor = "components_Valve_0_2025-01-01"
    unexplained = {editor: edits({1: {"percent": 10}}, [{"name": "Pin"}])}
    assert "Row 2: Give the reason" in press(app, "Save components", **tab, **unexplained)
    explained = {editor: edits({1: {"percent": 10, "reason": "Cured"}}, [{"name": "Pin"}])}
    assert "14,286 × 1.001 = **14,300 FIT**" in press(app, "Save components", **tab, **explained)
    assert "Saved 3 component entries" in press(app, "Put these rates in the library", **tab)
    assert find_entries(valves, "spring")[0].entry.fit == pytest.approx(1000 / 0.7)


def test_an_entry_whose_ratios_fall_short_is_refused_and_keeps_what_was_typed(workspace, open_page):
    tab = {"tab": "Component entries"}
    app = open_page("parts", **tab)
    labelled(app.text_input, "Group").set_value("Spring")
    labelled(app.number_input, "FIT").set_value(200)
    modes = [{"mode": "Settle", "ratio": 0.3}, {"mode": "Break", "ratio": 0.7}]
    said = press(app, "Add to the library", **tab, entry_new_0_None_modes=edits(added=modes[:1]))
    assert "add up to 0.3, not 1" in said
    said = press(app, "Add to the library", **tab, entry_new_0_None_modes=edits(added=modes))
    assert "Spring: 200 FIT, of which 60 as “Settle”, 140 as “Break”" in said


def test_a_bill_is_picked_checked_against_the_field_and_guarded_against_stale_edits(valves, open_page):
    app = open_page("parts", tab="Predictions")
    tab = {"tab": "Predictions", "bill_editing_Valve 2": True}
    labelled(app.text_input, "Name of the unit").set_value("Valve 2")
    press(app, "Start the bill", **tab)
    labelled(app.text_input, "Search the library").set_value("spring")
    run(app, **tab)
    labelled(app.number_input, "Quantity").set_value(2)
    assert "Valve 2 is predicted to fail 4 times per million hours" in press(app, "Add", **tab)
    labelled(app.selectbox, "Check against the field data of").select("Valve")
    assert "The prediction is optimistic" in press(app, "Save the bill", **tab)

    (saved,) = saved_bills(valves)
    save_bill(valves, saved.body.changed(environment="GF"), replacing=saved)
    assert "changed elsewhere" in press(app, "Save the bill", **tab)
