import pytest

from reliability.analysis.fmeca.worksheets import FMECAS, editor
from reliability.analysis.fmeda import worksheets as fmeda
from reliability.analysis.workspaces import Workspace
from reliability.domain.errors import StaleEditError
from reliability.domain.fmeca import FmecaRow, FmecaSettings
from reliability.domain.fmeda import FmedaRow, FmedaSettings
from reliability.domain.worksheets import CellEdit


@pytest.fixture
def workspace():
    return Workspace()


@pytest.fixture
def key(workspace):
    rows = [
        FmecaRow(item="Pump", mode=mode, severity="5", extra={"Site": "North"}) for mode in ("Leak", "Seized")
    ]
    return FMECAS.create(workspace, FmecaSettings(name="Pump"), rows).key


def cells(workspace, key, column):
    return [row.cell(column) for row in FMECAS.rows(workspace, key)]


def test_a_stale_cell_is_held_while_the_rest_of_a_paste_is_saved(workspace, key):
    mine, theirs = editor(key), editor(key)
    theirs.enter(workspace, [CellEdit(1, "severity", "5", "9")])
    mine.enter(
        workspace,
        [
            CellEdit(1, "severity", "5", "7"),
            CellEdit(1, "cause", None, "Dirt"),
            CellEdit(2, "severity", "5", "6"),
        ],
    )
    assert (cells(workspace, key, "severity"), cells(workspace, key, "cause")) == (["9", "6"], ["Dirt", None])
    assert [held.message for held in mine.held.values()] == [
        "Row 1 (Pump: Leak): your severity “7” was not saved. It was changed elsewhere to “9”."
    ]
    mine.insist(workspace)
    assert (cells(workspace, key, "severity"), mine.held) == (["7", "6"], {})


def test_an_edit_of_a_deleted_row_never_lands_on_a_new_one(workspace, key):
    mine, theirs = editor(key), editor(key)
    theirs.delete(workspace, FMECAS.rows(workspace, key, [2]))
    theirs.apply(workspace, added=[FmecaRow(item="Valve")])
    mine.enter(workspace, [CellEdit(2, "cause", None, "Dirt")])
    assert cells(workspace, key, "cause") == [None, None]
    assert "Row 2 was deleted elsewhere, so your cause “Dirt”" in mine.held[2, "cause"].message


def test_an_edit_outlives_a_workspace_that_could_not_be_written(workspace, key):
    mine = editor(key)
    workspace.read_only = True
    mine.enter(workspace, [CellEdit(1, "extra:Site", "North", "South")])
    assert "your Site “South” was not saved. You can view" in mine.held[1, "extra:Site"].message
    workspace.read_only = False
    mine.insist(workspace)
    assert cells(workspace, key, "extra:Site") == ["South", "North"]


def test_undo_takes_back_each_kind_of_step(workspace, key):
    mine, before = editor(key), FMECAS.rows(workspace, key)
    mine.apply(workspace, added=[FmecaRow()])
    mine.enter(workspace, [CellEdit(3, "item", None, "Valve"), CellEdit(1, "severity", "5", None)])
    mine.delete(workspace, FMECAS.rows(workspace, key, [1]))
    while mine.can_undo:
        mine.undo(workspace)
    assert FMECAS.rows(workspace, key) == before


def test_undo_and_delete_leave_the_work_of_others_alone(workspace, key):
    mine, shown = editor(key), FMECAS.rows(workspace, key)
    mine.enter(workspace, [CellEdit(1, "severity", "5", "7")])
    editor(key).enter(workspace, [CellEdit(1, "severity", "7", "9")])
    with pytest.raises(StaleEditError, match="Row 1"):
        mine.undo(workspace)
    with pytest.raises(StaleEditError, match="Row 1"):
        mine.delete(workspace, shown)
    assert cells(workspace, key, "severity") == ["9", "5"]


def test_stale_settings_and_a_taken_name_are_refused(workspace, key):
    shown = FMECAS.entry(workspace, key)
    FMECAS.save_settings(workspace, shown, shown.settings.changed(revision="B"))
    with pytest.raises(StaleEditError, match="changed elsewhere"):
        FMECAS.save_settings(workspace, shown, shown.settings.changed(revision="C"))
    with pytest.raises(StaleEditError, match="already an FMECA worksheet called “Pump”"):
        FMECAS.create(workspace, FmecaSettings(name="PUMP"))
    assert FMECAS.free_name(workspace, "pump") == "pump (2)"


def test_a_components_quantity_goes_to_all_its_modes(workspace):
    rows = [
        FmedaRow(component="Spring", reference=reference, mode=mode)
        for reference in "AB"
        for mode in ("Settle", "Break")
    ]
    key = fmeda.FMEDAS.create(workspace, FmedaSettings(name="Valve"), rows).key
    fmeda.editor(key).enter(workspace, [CellEdit(1, "quantity", None, 4.0)])
    assert [row.quantity for row in fmeda.FMEDAS.rows(workspace, key)] == [4, 4, None, None]
