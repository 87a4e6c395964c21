from datetime import date

import pytest

from reliability.analysis.logs.corrections import add_row, correct_row, find_rows, remove_row
from reliability.analysis.logs.imports import import_history, undo_import
from reliability.domain.errors import InputError, StaleEditError

RMAS = "reference,serial,failed,description\n"


def found(books, text, log="failures"):
    (row,) = find_rows(books.workspace, log, text, 10)
    return row


def test_a_correction_is_signed_and_can_be_undone(books):
    books.take(RMAS + "R1,A,2024-03-01,dead")

    entry = correct_row(books.workspace, found(books, "r1"), {"failed": date(2024, 3, 9), "serial": " A "})

    latest = import_history(books.workspace)[0]
    assert (latest.imported_by, latest.imported_at.date()) == ("tester", date.today())
    assert latest.what == "Corrected failure: R1, A, 2024-03-01 (failed from 2024-03-01 to 2024-03-09)"
    assert books.listed("failures", "failed") == ["2024-03-09"]
    undo_import(books.workspace, entry)
    assert books.listed("failures", "failed") == ["2024-03-01"]


def test_a_correction_outlasts_a_file_that_still_has_the_mistake(books):
    returns = "serial,failed,description\n"
    books.take(returns + "8,2024-03-01,")
    correct_row(books.workspace, found(books, "8"), {"serial": "B"})

    outcome = books.take(returns + "8,2024-03-01,fuse")

    assert (outcome.added, outcome.updated, outcome.conflicts) == (0, 1, 1)
    assert [(each.stored, each.new) for each in outcome.changes if each.corrected_by_hand] == [("B", "8")]
    assert books.listed("failures", "serial, description") == ["B fuse"]

    overwriting = books.take(returns + "8,2024-03-01,fuse open", overwrite_corrections=True)
    assert books.listed("failures", "serial") == ["8"]
    undo_import(books.workspace, overwriting.import_id)
    assert books.listed("failures", "serial, description") == ["B fuse"]


def test_once_the_file_agrees_with_a_correction_its_later_changes_get_through(books):
    meters = "serial,hours\n"
    books.take(meters + "A,10000")
    correct_row(books.workspace, found(books, "a", "deliveries"), {"hours": 1000})

    assert books.take(meters + "A,1000").already_there == 1
    books.take(meters + "A,1700")

    assert books.query("SELECT hours FROM deliveries") == [(1700,)]


def test_a_row_added_by_hand_is_not_added_again_or_blanked_by_the_file_that_brings_it(books):
    entry = add_row(
        books.workspace, "failures", {"serial": "A", "failed": date(2024, 3, 1), "description": "fuse"}
    )

    outcome = books.take(RMAS + "R1,a,2024-03-01,")

    assert (outcome.added, outcome.updated) == (0, 1)
    assert books.listed("failures", "reference, description") == ["R1 fuse"]
    undo_import(books.workspace, entry)
    assert books.listed("failures", "reference, description") == ["R1"]


def test_a_row_removed_by_hand_stays_out_until_that_is_undone(books):
    books.take(RMAS + "R1,A,2024-03-01,test entry")
    entry = remove_row(books.workspace, found(books, "R1"), "Not a real return")

    outcome = books.take(RMAS + "R1,A,2024-03-01,test entry\nR2,B,2024-04-01,")

    assert (outcome.added, outcome.conflicts, books.listed("failures", "reference")) == (1, 1, ["R2"])
    undo_import(books.workspace, entry)
    assert books.listed("failures", "reference") == ["R1", "R2"]


def test_a_stale_edit_is_refused(books):
    books.take(RMAS + "R1,A,2024-03-01,dead")
    shown = found(books, "R1")
    correct_row(books.workspace, shown, {"description": "theirs"})

    with pytest.raises(StaleEditError):
        correct_row(books.workspace, shown, {"description": "mine"})
    with pytest.raises(StaleEditError):
        remove_row(books.workspace, shown, "Duplicate")

    assert books.listed("failures", "description") == ["theirs"]


def test_a_typed_row_meets_the_same_demands_as_a_files(books):
    for values, complaint in [
        ({"serial": "A"}, "Fill in delivered or in service or hours"),
        ({"hours": -1}, "hours is -1"),
        ({"hours": float("nan")}, "hours is nan"),
        ({"hours": 5, "quantity": 1.5}, "whole number"),
        ({"delivered": "yesterday"}, "which is a date"),
    ]:
        with pytest.raises(InputError, match=complaint):
            add_row(books.workspace, "deliveries", values)

    assert import_history(books.workspace) == ()
