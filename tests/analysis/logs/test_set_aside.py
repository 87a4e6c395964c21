import pytest

from reliability.analysis.data_quality import log_state
from reliability.analysis.logs import set_aside
from reliability.analysis.logs.imports import undo_import
from reliability.domain.errors import InputError, StaleEditError

JANUARY = "serial,failed,description\nA,2024-01-05,dead\nB,soon,noisy\n"
FEBRUARY = JANUARY + "C,2024-02-05,dead\n"
MARCH = FEBRUARY + "D,2024-03-05,dead\n"


def still_open(books):
    return log_state(books.workspace).set_aside


def test_a_row_that_stays_bad_is_listed_once_whichever_import_is_undone(books):
    _, february, march = (books.take(text) for text in (JANUARY, FEBRUARY, MARCH))
    assert set_aside.open_counts(books.workspace) == {march.import_id: 1}

    undo_import(books.workspace, february.import_id)
    assert still_open(books) == 1
    undo_import(books.workspace, march.import_id)
    assert still_open(books) == 1


def test_a_corrected_export_settles_the_row_but_the_units_next_failure_does_not(books):
    books.take(JANUARY)

    books.take("serial,failed,description\nB,2024-06-01,noisy")
    assert still_open(books) == 1

    corrected = books.take(JANUARY.replace("soon", "2024-01-20"))
    assert (corrected.settled, still_open(books)) == (1, 0)


def test_an_export_that_just_drops_the_row_does_not_settle_it(books):
    books.take(JANUARY)

    books.take(FEBRUARY.replace("B,soon,noisy\n", ""))

    assert still_open(books) == 1


def test_the_download_can_be_corrected_and_imported(books):
    first = books.take(JANUARY)
    download = set_aside.open_table(books.workspace, first.import_id, None)
    assert download.loc[0, "Set aside because"]

    download.loc[0, "failed"] = "2024-01-20"
    books.take(download.to_csv(index=False), "corrected.csv")

    assert (still_open(books), books.listed("failures", "serial, category")) == (0, ["A", "B"])
    assert books.query("SELECT DISTINCT kept_columns FROM imports") == [([],)]


def test_a_dismissed_row_stays_dismissed_next_month_until_that_is_undone(books):
    first = books.take(JANUARY)
    with pytest.raises(InputError, match="Give a reason"):
        set_aside.dismiss(books.workspace, first.import_id, None, " ")

    dismissal = set_aside.dismiss(books.workspace, first.import_id, [3], "A note, not a return")
    with pytest.raises(StaleEditError):
        set_aside.dismiss(books.workspace, first.import_id, [3], "Again")
    books.take(FEBRUARY)

    assert still_open(books) == 0
    undo_import(books.workspace, dismissal)
    assert still_open(books) == 1


def test_a_row_retyped_by_hand_counts_once_whatever_later_files_say(books):
    first = books.take(JANUARY)
    (row,) = set_aside.open_rows(books.workspace, first.import_id)
    with pytest.raises(InputError, match="still can't be read"):
        set_aside.enter_corrected(books.workspace, row, row.cells)

    set_aside.enter_corrected(books.workspace, row, {**row.cells, "failed": "2024-01-20"})
    books.take(FEBRUARY)
    assert still_open(books) == 0
    books.take(MARCH.replace("soon", "2024-01-20"))

    assert sorted(books.listed("failures", "serial")) == ["A", "B", "C", "D"]


def test_a_retyped_row_goes_when_its_import_is_undone(books):
    first = books.take(JANUARY)
    (row,) = set_aside.open_rows(books.workspace, first.import_id)
    set_aside.enter_corrected(books.workspace, row, {**row.cells, "failed": "2024-01-20"})

    undo_import(books.workspace, first.import_id)

    assert (books.listed("failures", "serial"), still_open(books)) == ([], 0)


def test_a_dismissed_row_is_no_problem_of_next_months_import(books):
    set_aside.dismiss(books.workspace, books.take(JANUARY).import_id, None, "A note")

    for outcome in (books.take(FEBRUARY), books.take(FEBRUARY), books.take(MARCH)):
        assert (outcome.set_aside, outcome.open_set_aside, outcome.problems) == (1, 0, ())
