from reliability.analysis.backups import as_bytes, write_backup
from reliability.analysis.mtbf import fleet_mtbf
from reliability.analysis.workspaces import open_workspace, workspace_names
from tests.support import NEW_YEAR, labelled, page_text


def test_a_backup_is_restored_beside_a_damaged_workspace(open_page, small_fleet):
    backup = as_bytes(write_backup, small_fleet)
    small_fleet.path.write_bytes(b"ruined")
    app = open_page("workspace")
    assert "is damaged" in page_text(app)

    app.file_uploader[0].set_value(("backup.zip", backup, "application/zip")).run()
    labelled(app.button, "Restore").click().run()

    assert (labelled(app.selectbox, "Workspace").value, len(app.error)) == ("My fleet (restored)", 0)
    assert fleet_mtbf(open_workspace("My fleet (restored)"), NEW_YEAR).total.relevant == 5
    assert small_fleet.path.read_bytes() == b"ruined"


def test_a_new_workspace_needs_a_name_of_its_own(open_page, workspace):
    app = open_page("workspace")

    for name, response in [("my FLEET", "already a workspace"), ("../x", "can't be"), ("Pumps", "is open")]:
        labelled(app.text_input, "Name").set_value(name)
        labelled(app.button, "Create").click().run()
        assert response in page_text(app)

    assert sorted(workspace_names()) == ["My fleet", "Pumps"]
