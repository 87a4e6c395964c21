import io
from datetime import date

import openpyxl

from reliability.analysis.data_quality import log_state
from reliability.analysis.logs.corrections import correct_row, find_rows
from reliability.analysis.logs.set_aside import dismiss
from reliability.analysis.mtbf import fleet_mtbf
from reliability.analysis.workspaces import open_workspace
from reliability.domain.logs import DELIVERIES, FAILURES
from reliability.report.templates import template_workbook
from reliability.ui.downloads import MEDIA_TYPES
from tests.support import NEW_YEAR, SMALL_DELIVERIES, SMALL_FAILURES, labelled, page_text


def drop(app, **files):
    contents = [(f"{name}.csv", text.encode(), "text/csv") for name, text in files.items()]
    labelled(app.file_uploader, "Log files").set_value(contents).run()
    assert not app.exception, app.exception
    return app


def click(app, label):
    labelled(app.button, label).click().run()
    assert not app.exception, app.exception


def section(app, name):
    """AppTest forgets the open tab, so this precedes each run."""
    app.session_state["section_True"] = name
    return app


def text_of(file):
    return file.read_text(encoding="utf-8")


def test_both_logs_go_in_with_one_button_and_can_be_undone(open_page, workspace):
    app = drop(open_page("import"), returns=text_of(SMALL_FAILURES), units=text_of(SMALL_DELIVERIES))
    assert "Ready to import: 9 new deliveries, 8 new failures." in page_text(app)
    assert not log_state(workspace).has_hours

    click(app, "Import")

    assert "8 rows read = 8 stored (8 new, 0 updated) + 0 already there + 0 set aside" in page_text(app)
    assert fleet_mtbf(workspace, NEW_YEAR).total.estimate.mtbf == 9547.2
    labelled(app.selectbox, "Undo an import or a change").set_value(1).run()
    click(app, "Undo")
    assert log_state(workspace).lacks_failure_log


def test_a_newer_export_shows_old_beside_new_and_what_it_lacks(open_page, small_fleet):
    lines = text_of(SMALL_FAILURES).replace("Dry joint", "Cracked joint").splitlines()

    app = drop(open_page("import"), returns="\n".join(lines[:-1]))

    changes, absent = (table.value for table in app.dataframe[:2])
    assert changes[["Stored now", "In the file"]].values.tolist() == [["Dry joint", "Cracked joint"]]
    assert absent["Which"].tolist() == ["Failure: R-8, 99999, 2024-08-08"]
    app.radio[0].set_value(True).run()
    click(app, "Import")
    assert fleet_mtbf(small_fleet, NEW_YEAR).unmatched == 0


def test_the_date_order_is_asked_once_and_a_corrected_match_is_remembered(open_page, workspace):
    app = drop(open_page("import"), returns="serial,Xyzzy,reference\nA,01/02/2024,R1")
    assert labelled(app.button, "Import").disabled
    labelled(app.selectbox, "This table holds").set_value("Failures").run()
    labelled(app.selectbox, r"Failed \*").set_value("Xyzzy").run()
    assert "--date-order" not in page_text(app)
    click(app, "Day first (31/01/2024)")
    click(app, "Import")

    drop(app, returns="serial,Xyzzy,reference\nB,03/04/2024,R2")
    click(app, "Import")

    days = [row.values["failed"].date() for row in find_rows(workspace, "failures", "", 5)]
    assert days == [date(2024, 4, 3), date(2024, 2, 1)]


def test_each_log_of_a_workbook_gets_its_own_card(open_page):
    book = openpyxl.load_workbook(io.BytesIO(template_workbook(DELIVERIES, FAILURES)))
    for sheet, kind, row in zip(
        book,
        (DELIVERIES, FAILURES),
        ({"delivered": date(2024, 1, 1)}, {"failed": date(2024, 2, 1)}),
        strict=True,
    ):
        sheet.append([{"serial": "007", **row}.get(name) for name in kind.field_names])
    book.create_sheet("Remarks").append(["Kept by the service desk"])
    book.save(file := io.BytesIO())

    app = open_page("import")
    app.file_uploader[0].set_value([("logs.xlsx", file.getvalue(), MEDIA_TYPES["xlsx"])]).run()

    assert "Ready to import: 1 new delivery, 1 new failure." in page_text(app)


def test_a_set_aside_row_can_be_corrected_in_place(open_page, logs):
    workspace = logs("serial,delivered\nA,2024-01-01", "serial,failed\nA,2024-02-01\nA,soon")
    app = open_page("import")
    assert app.dataframe[0].value["failed"].tolist() == ["soon"]

    app.selectbox(key="aside_row_2").set_value(3).run()
    labelled(app.text_input, "failed").set_value("2024-03-01")
    click(app, "Save the corrected row")

    assert (log_state(workspace).set_aside, fleet_mtbf(workspace, NEW_YEAR).total.relevant) == (0, 2)


def test_a_failure_is_added_by_hand(open_page, small_fleet):
    app = section(open_page("import"), "Add a row").run()

    labelled(app.text_input, "Serial").set_value("00102")
    labelled(app.date_input, r"Failed \*").set_value(date(2024, 6, 1))
    click(section(app, "Add a row"), "Add the failure")

    assert fleet_mtbf(small_fleet, NEW_YEAR).total.relevant == 6


def test_a_correction_made_while_another_tab_changed_the_row_is_refused(open_page, small_fleet):
    (row,) = find_rows(small_fleet, "failures", "R-6", 5)
    app = section(open_page("import"), "Correct a row").run()
    labelled(section(app, "Correct a row").selectbox, "Row to correct").set_value(row.id).run()
    correct_row(small_fleet, row, {"description": "Theirs"})

    labelled(app.text_input, "Description").set_value("Mine")
    click(section(app, "Correct a row"), "Save the correction")
    assert "changed elsewhere" in page_text(app)

    labelled(app.text_input, "Description").set_value("Mine")
    click(section(app, "Correct a row"), "Save the correction")
    assert find_rows(small_fleet, "failures", "R-6", 5)[0].values == {**row.values, "description": "Mine"}


def test_correcting_one_field_of_a_delivery_leaves_the_others_as_they_were(open_page, logs):
    workspace = logs("product,quantity,delivered,retired,hours_per_day\nP,3,2024-01-01 08:30,2024-06-01,7.25")
    (row,) = find_rows(workspace, "deliveries", "", 5)
    app = section(open_page("import"), "Correct a row").run()
    section(app, "Correct a row").radio[0].set_value("deliveries").run()
    labelled(section(app, "Correct a row").selectbox, "Row to correct").set_value(row.id).run()

    labelled(app.date_input, "Retired").set_value(None)
    click(section(app, "Correct a row"), "Save the correction")

    assert find_rows(workspace, "deliveries", "", 5)[0].values == {**row.values, "retired": None}


def test_an_example_workspace_warns_and_offers_a_way_out(open_page):
    open_workspace("Case study")
    app = open_page("import", workspace="Case study")
    assert "is an example" in page_text(app)

    click(app, "Switch to My fleet")

    assert (labelled(app.selectbox, "Workspace").value, len(app.warning)) == ("My fleet", 0)


def test_a_missing_column_is_asked_for_alone_and_the_logs_own_exclusions_are_told(open_page, logs):
    logs("serial,delivered\nA,2024-01-01")
    app = drop(open_page("import"), returns="RMA,serial,Shelf,Bench day,Cause\n1,A,top,2024-02-01,NFF")
    assert "Which column holds the date of the failure? It looks like “Bench day”." in page_text(app)
    assert not any(each.proto.expanded for each in app.get("expander") + app.get("status"))

    click(app, "Use this column")
    assert "1 row read: 1 to add." in page_text(app)
    click(app, "Import")

    assert "already excludes 1 failure from MTBF: 1 logged as “NFF”." in page_text(app)


def test_a_dismissed_row_is_not_warned_about_in_the_next_export(open_page, logs):
    october = "serial,failed\nA,2024-02-01\nA,see email\n"
    dismiss(logs("serial,delivered\nA,2024-01-01", october), 2, None, "A note")

    app = drop(open_page("import"), returns=october + "A,2024-03-01\nA,soon")

    assert "Ready to import: 1 new failure, 1 row set aside." in page_text(app)
    assert app.dataframe[0].value["failed"].tolist() == ["soon"]


def test_a_mistyped_product_is_merged_with_one_click(open_page, logs):
    workspace = logs("product,delivered\nP 1,2024-01-01\nP-1,2024-01-02\nP-1,2024-01-03")
    app = open_page("import")
    assert "Same as **P-1**?" in page_text(app)

    click(app, "Merge")

    assert [each.name for each in fleet_mtbf(workspace, NEW_YEAR).groups] == ["P-1"]
