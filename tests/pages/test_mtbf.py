from reliability.analysis.data_quality import data_problems
from reliability.analysis.fleet import product_settings, save_product_settings
from reliability.analysis.logs.files import load_logs
from reliability.domain.settings import ProductSettings
from reliability.domain.tables import Upload
from tests.support import NEW_YEAR, labelled, page_text


def test_an_empty_workspace_says_what_to_do(open_page):
    assert "Import your logs" in page_text(open_page("mtbf"))


def test_the_answer_follows_the_date_and_the_confidence(open_page, small_fleet):
    app = open_page("mtbf", as_of="2025-01-01")
    assert "MTBF is 9,547 h, from 5 relevant failures in 47,736 h" in page_text(app)
    assert "1 unmatched failure" in page_text(app)
    labelled(app.number_input, "Confidence").set_value(60).run()
    assert "At 60% confidence it is at least 7,586 h" in page_text(app)
    assert app.query_params["confidence"] in ("0.6", ["0.6"])


def test_split_and_filter(open_page, small_fleet):
    app = open_page("mtbf", as_of="2025-01-01", product="PSU-48")
    labelled(app.selectbox, "Split by").select("customer").run()
    assert "Selection: MTBF is 12,456 h" in page_text(app)
    assert set(app.dataframe[0].value.iloc[:, 0]) == {"Selection", "Site A", "Site B", "Site C"}


def test_a_products_duty_changes_its_hours(open_page, small_fleet):
    app = open_page("mtbf", as_of="2025-01-01")
    labelled(app.selectbox, "Product").select("Fan tray").run()
    labelled(app.number_input, "Running hours a day").set_value(12)
    labelled(app.button, "Save settings").click().run()
    assert f"in {47_736 - 8_784 // 2:,} h" in page_text(app)


def test_settings_changed_in_another_tab_are_not_overwritten(open_page, small_fleet):
    app = open_page("mtbf")
    save_product_settings(small_fleet, "Controller", ProductSettings(warranty_months=12))
    labelled(app.number_input, "Running hours a day").set_value(12)
    labelled(app.button, "Save settings").click().run()
    assert "changed elsewhere" in page_text(app)
    assert product_settings(small_fleet, "Controller") == ProductSettings(warranty_months=12)


def test_stored_notes_name_no_command_line_flag(open_page, workspace):
    log = Upload("units.csv", "product,quantity,delivered\nPompe à eau,2,2024-01-31\n".encode("cp1252"))
    load_logs(log, into=workspace)
    stored = [each.message for each in data_problems(workspace, NEW_YEAR)]
    assert any("--encoding" in message for message in stored)
    shown = list(open_page("mtbf").dataframe[-1].value["Problem"])
    assert len(shown) == len(stored)
    assert not any("--" in message for message in shown)
