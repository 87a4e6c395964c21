from datetime import date

import pytest

from reliability.analysis.fmeca.worksheets import FMECAS
from reliability.analysis.fmeda.functions import saved_functions
from reliability.analysis.fmeda.worksheets import FMEDAS
from reliability.domain.fmeca import FmecaRow, FmecaSettings
from reliability.domain.fmeda import FmedaSettings
from reliability.domain.worksheets import CellEdit
from tests.support import labelled, page_text

AS_OF = "2024-04-10"


@pytest.fixture
def pumps(logs):
    failures = "product,failed,part,mode,quantity\nPump,2024-02-01,Seal,Leak,9\nPump,2024-03-01,Shaft,Bent,3"
    return logs("product,delivered,quantity\nPump,2024-01-01,1000", failures)


def run(app, tab, cells=None):
    """Run with a tab open, which AppTest forgets, and perhaps with ``{position: {column: value}}`` typed."""
    app.session_state["fmeca_tab"] = app.session_state["fmeda_tab"] = tab
    if cells:
        (editor,) = (each for each in app.dataframe if "tick" in each.value.columns)
        app.session_state[editor.key] = {"edited_rows": cells, "added_rows": [], "deleted_rows": []}
    app.run()
    assert not app.exception, app.exception
    return page_text(app)


def click(app, label, tab):
    labelled(app.button, label).click()
    return run(app, tab)


def grid(app):
    return next(each.value for each in app.dataframe if "tick" in each.value.columns)


@pytest.mark.parametrize("address", ["fmeca", "fmeda"])
def test_an_empty_page_says_how_to_start_and_a_blank_worksheet_has_every_tab(open_page, address):
    app = open_page(address)
    assert "Start your first worksheet" in page_text(app)
    labelled(app.button, "Start a blank worksheet").click().run()
    assert "There are no rows yet" in page_text(app)
    click(app, "Add row", "Worksheet")
    assert len(grid(app)) == 1
    for tab in [each.label for each in app.tabs]:
        assert "This worksheet has no" in run(app, tab)


def test_from_the_failure_modes_to_an_action(open_page, pumps):
    app = open_page("fmeca", as_of=AS_OF, product="Pump", part="Seal")
    assert "Seal in Pump** has 1 observed mode" in page_text(app)
    assert not FMECAS.entries(pumps)
    labelled(app.button, "Add the observed modes").click().run()
    assert "lacks 1 mode seen in the field" in page_text(app)

    assert "highest RPN is 240" in run(app, "Worksheet", {0: {"severity": "8", "detection": " 5"}})
    run(app, "Against the field")
    assert "No mode logged for Pump is missing" in click(app, "Add 1 missing mode", "Against the field")

    run(app, "Actions")
    assert "Say what will be done" in click(app, "Add action", "Actions")
    labelled(app.text_input, "What will be done").set_value("New seal")
    labelled(app.selectbox, "Occurrence after").set_value("3")
    assert "1 corrective action: 0 done, 1 still to do" in click(app, "Add action", "Actions")
    assert "1 action is overdue" in run(app, "Actions", {0: {"due": "2024-04-01"}})
    assert "from 240 to 120" in run(app, "Actions", {0: {"status": "Done"}})
    run(app, "Risk")
    assert r"8 \times 3 \times 5 = 120" in app.latex[0].value
    assert FMECAS.rows(pumps, FMECAS.entries(pumps)[0].key)[0].due == date(2024, 4, 1)


def test_no_edit_of_a_large_worksheet_is_lost(open_page, workspace):
    rows = [
        FmecaRow(system=f"Rack {n // 1000}", item=f"Card {n // 5}", mode=f"Mode {n}") for n in range(5000)
    ]
    key = FMECAS.create(workspace, FmecaSettings(name="Racks"), rows).key
    app = open_page("fmeca")
    run(app, "Worksheet")
    assert len(grid(app)) == 100

    labelled(app.selectbox, "Part of the system").set_value(("Rack 3",))
    text = run(app, "Worksheet", {1: {"severity": "11", "cause": "Heat"}})
    assert "Row 2 (Card 0: Mode 1): Severity is “11”, which is not on the scale 1 to 10." in text
    assert grid(app)["row"][0] == "3001"
    assert FMECAS.rows(workspace, key, [2])[0].cause == "Heat"

    FMECAS.edit(workspace, key, [CellEdit(3001, "severity", None, "9")])
    assert "your severity “4” was not saved" in run(app, "Worksheet", {0: {"severity": "4"}})
    assert grid(app)["severity"][0] == "9"
    assert "your severity “4” was not saved" in run(app, "Risk")
    click(app, "Save mine anyway", "Worksheet")
    assert grid(app)["severity"][0] == "4"
    click(app, "Undo", "Worksheet")
    assert grid(app)["severity"][0] == "9"


def test_a_refused_save_keeps_the_settings_as_typed(open_page, workspace):
    entry = FMECAS.create(workspace, FmecaSettings(name="Pump"))
    app = open_page("fmeca")
    labelled(app.text_input, "Revision").set_value("C")
    labelled(app.text_input, "Severity scale").set_value("six")
    assert "“six” is not a scale" in click(app, "Save settings", "Settings")
    FMECAS.save_settings(workspace, entry, entry.settings.changed(revision="B"))
    labelled(app.text_input, "Severity scale").set_value("1-6")
    assert "yours were not saved" in click(app, "Save settings", "Settings")
    assert FMECAS.entry(workspace, entry.key).settings.revision == "B"
    click(app, "Save settings", "Settings")
    assert FMECAS.entry(workspace, entry.key).settings == entry.settings.changed(
        revision="C", severity_scale="1-6"
    )


def test_importing_with_a_stated_scale(open_page, workspace):
    app = open_page("fmeca")
    content = b"item,mode,severity,occurrence,detection\n![x](y),Leak,E,2,3\n,Bent,B,2,3\n"
    app.file_uploader[0].set_value(("Pumps.csv", content, "text/csv")).run()
    assert "In the file: B, E" in page_text(app)
    labelled(app.text_input, "Severity scale").set_value("A-E").run()
    labelled(app.button, "Import 2 rows").click().run()
    assert "The highest RPN is 30, for ![x](y): Leak." in page_text(app)
    assert not any("![x]" in each.value for each in app.markdown)
    assert FMECAS.entries(workspace)[0].name == "Pumps"


def test_from_the_field_to_a_sil_band(open_page, pumps):
    app = open_page("fmeda", as_of=AS_OF)
    labelled(app.button, "Start from the observed modes").click().run()
    assert "2 modes have no effect decided" in page_text(app)
    text = run(app, "Worksheet", {0: {"effect": "safe"}, 1: {"effect": "dangerous", "coverage": 0.8}})
    assert "The safe failure fraction is 95%" in text
    assert "The prediction agrees with the field" in run(app, "Rates")

    run(app, "Safety function")
    key = FMEDAS.entries(pumps)[0].key
    app.multiselect[2].set_value([key])
    sensor, solver, _ = (each for each in app.number_input if each.label == "Other λDU")
    sensor.set_value(-1)
    solver.set_value(10)
    assert "Sensor: dangerous_undetected_fit is -1" in click(app, "Save and calculate", "Safety function")
    next(each for each in app.number_input if each.label == "Other λDU").set_value(100)
    # (100 + 10 + 250) FIT × 4,388 h + 1,000 FIT × 8 h
    assert "(PFD 1.59e-03): in the SIL 2 band" in click(app, "Save and calculate", "Safety function")
    assert saved_functions(pumps)[0].body.stages[2].worksheets == (key,)


def test_a_component_is_found_in_the_library_and_added_once(open_page, pumps):
    key = FMEDAS.create(pumps, FmedaSettings(name="Pump")).key
    app = open_page("fmeda", as_of=AS_OF)

    def in_the_open_panel():
        app.session_state[f"components_{key}"] = True
        run(app, "Worksheet")

    in_the_open_panel()
    labelled(app.text_input, "Find in the library").set_value("shaft")
    in_the_open_panel()
    for _ in range(2):
        labelled(app.multiselect, "Components").set_value(["Shaft"])
        in_the_open_panel()
        labelled(app.button, "Add their modes").click()
        in_the_open_panel()
    assert [(row.title, row.fit) for row in FMEDAS.rows(pumps, key)] == [("Shaft: Bent", pytest.approx(1250))]
