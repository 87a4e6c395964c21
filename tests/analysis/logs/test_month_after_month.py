import random
from datetime import date, datetime

import pytest

from reliability.analysis.data_quality import log_state
from reliability.analysis.fleet import split_columns
from reliability.analysis.logs.imports import import_history, import_tables, preview_import, undo_import
from reliability.analysis.mtbf import fleet_mtbf
from reliability.domain.errors import InputError, StaleEditError
from reliability.domain.imports import Change
from tests.support import CASE_STUDY, NEW_YEAR

UNITS = "product,serial,delivered,retired,customer\n"
LOTS = "product,quantity,delivered,retired,customer\n"
RMAS = "reference,serial,failed,description\n"
RETURNS = "serial,failed,description\n"
BOTH = "product,serial,delivered,failed\n"
TOTALS = "product,reference,hours,failures\n"


def fate(outcome):
    return outcome.added, outcome.updated, outcome.already_there, outcome.absent


# The stored file's rows, the next file's rows, and then: added, updated, already there, absent.
NEXT_FILES = {
    "an increment": (UNITS, "P,A,2024-01-01,,X", "P,B,2024-02-01,,X", (1, 0, 0, 0)),
    "a cumulative export in another order": (
        UNITS,
        "P,A,2024-01-01,,X;P,B,2024-01-01,,X",
        "P,C,2024-02-01,,X;P,B,2024-01-01,,X;P,A,2024-01-01,2024-02-01,X",
        (1, 1, 1, 0),
    ),
    "a corrected delivery date": (UNITS, "P,A,2024-01-10,,X", "P,A,2024-01-20,,X", (0, 1, 0, 0)),
    "a second spell": (UNITS, "P,A,2024-01-01,2024-01-20,X", "P,A,2024-02-01,,X", (1, 0, 0, 0)),
    "a later delivery with no retirement": (UNITS, "P,A,2024-01-01,,X", "P,A,2024-09-01,,Y", (1, 0, 0, 0)),
    "zeros stripped by Excel": (UNITS, "P,007,2024-01-01,,X", "P,7,2024-01-01,,X", (0, 1, 0, 0)),
    "a corrected serial": (
        UNITS,
        "P,A,2024-01-01,,X;P,8,2024-01-02,,X",
        "P,A,2024-01-01,,X;P,B,2024-01-02,,X",
        (0, 1, 1, 0),
    ),
    "a lot that retires": (LOTS, "P,5,2024-01-01,,X", "P,5,2024-01-01,2024-06-01,X", (0, 1, 0, 0)),
    "next month's equal lot": (LOTS, "P,5,2024-01-01,,X", "P,5,2024-02-01,,X", (1, 0, 0, 0)),
    "a third identical lot": (
        LOTS,
        "P,5,2024-01-01,,X;P,5,2024-01-01,,X",
        "P,5,2024-01-01,,X;P,5,2024-01-01,,X;P,5,2024-01-01,,X",
        (1, 0, 2, 0),
    ),
    "a lot's corrected quantity": (
        LOTS,
        "P,5,2024-01-01,,X;P,5,2024-02-01,,X",
        "P,5,2024-01-01,,X;P,6,2024-02-01,,X",
        (0, 1, 1, 0),
    ),
    "a corrected date on an RMA": (RMAS, "R1,A,2024-03-01,dead", "R1,A,2023-03-01,dead", (0, 1, 0, 0)),
    "a corrected serial on an RMA": (RMAS, "R1,A,2024-03-01,dead", "R1,B,2024-03-01,dead", (0, 1, 0, 0)),
    "an RMA number used again": (RMAS, "R1,A,2024-03-01,dead", "R1,B,2025-01-05,dead", (1, 0, 0, 0)),
    "a reference that is a contract's": (
        RMAS,
        "C1,A,2024-03-01,dead;C1,A,2024-04-01,dead",
        "C1,A,2024-05-01,dead",
        (1, 0, 0, 0),
    ),
    "a finding filled in": (RETURNS, "A,2024-03-01,", "A,2024-03-01,fuse", (0, 1, 0, 0)),
    "the same unit failing again": (RETURNS, "A,2024-03-01,dead", "A,2024-03-20,dead", (1, 0, 0, 0)),
    "a rolling export": (
        RETURNS,
        "A,2023-03-01,dead;B,2023-09-01,dead",
        "B,2023-09-01,dead;A,2024-04-01,dead",
        (1, 0, 1, 1),
    ),
    "a corrected date with no reference": (
        RETURNS,
        "B,2024-02-01,dead;A,2024-03-01,dead",
        "B,2024-02-01,dead;A,2024-03-10,dead",
        (0, 1, 1, 0),
    ),
    "a new contract's totals": (TOTALS, "P,1,1000,1", "P,2,1000,1", (1, 0, 0, 0)),
}


@pytest.mark.parametrize(("header", "stored", "following", "expected"), NEXT_FILES.values(), ids=NEXT_FILES)
def test_what_the_next_file_does(books, header, stored, following, expected):
    books.take(header + stored.replace(";", "\n"))

    outcome = books.take(header + following.replace(";", "\n"))

    assert fate(outcome) == expected
    assert books.query(f"SELECT count(*) FROM {outcome.kind}") == [(stored.count(";") + 1 + outcome.added,)]


def test_the_same_file_twice_changes_nothing_even_after_a_newer_one(books):
    january = RMAS + "R1,A,2024-01-05,dead\nR1,A,2024-01-05,dead\nR2,B,soon,dead"
    assert books.take(january).account.startswith("3 rows read = 2 stored (2 new, 0 updated) + 0 already")
    books.take(january.replace("dead", "fuse"))
    before = books.query("FROM failures"), books.query("FROM set_aside"), import_history(books.workspace)

    again = books.take(january, "copy.csv")

    assert (again.read, again.already_there, again.set_aside) == (3, 2, 1)
    assert before == (
        books.query("FROM failures"),
        books.query("FROM set_aside"),
        import_history(books.workspace),
    )


def test_a_preview_shows_old_beside_new_stores_nothing_and_goes_stale(books):
    books.take(RMAS + "R1,A,2024-03-01,dead")
    newer = [books.table(RMAS + "R1,A,2024-03-02,dead\nR2,B,2024-04-01,")]

    preview = preview_import(books.workspace, newer)

    assert preview.outcomes[0].changes == (
        Change(2, "Failure: R1, A, 2024-03-01", "failed", "2024-03-01", "2024-03-02", False),
    )
    assert books.listed("failures", "failed") == ["2024-03-01"]
    books.take(RMAS + "R9,Z,2024-05-01,")
    with pytest.raises(StaleEditError):
        import_tables(books.workspace, newer, previewed=preview)


def test_a_row_keeps_its_id_and_knows_its_newest_file_and_row(books):
    books.take(RMAS + "R1,A,2024-03-01,dead", "march.csv")
    (first_id,) = books.rows("failures", "reference")

    april = books.take(RMAS + "R2,B,2024-04-01,\nR1,A,2024-03-02,dead", "april.csv")

    assert books.rows("failures", "reference, failed, import_id, source_row")[first_id] == (
        f"R1 2024-03-02 {april.import_id} 3"
    )


def test_a_column_fewer_keeps_its_values_until_their_import_is_undone(books):
    first = books.take("serial,delivered,customer,shelf\nA,2024-01-01,X,North")

    assert fate(books.take("serial,delivered\nA,2024-01-01\nB,2024-02-01")) == (1, 0, 1, 0)

    assert books.listed("deliveries", "serial, customer, extra['shelf']") == ["A X North", "B"]
    assert "shelf" in split_columns(books.workspace)
    undo_import(books.workspace, first.import_id)
    assert books.listed("deliveries", "serial, customer, extra['shelf']") == ["A", "B"]


def test_headers_and_cells_stay_text(books):
    header = "it's $id {x}'); DROP TABLE failures; --"
    books.take(f'serial,failed,"{header}"\nA,2024-01-01,one\nB,2024-01-01,one')

    outcome = books.take(f'serial,failed,"{header}"\nA,2024-01-01,"{header}"\nB,2024-01-01,one')
    books.take("serial,failed\nA,2024-01-01")

    assert [(each.column, each.new) for each in outcome.changes] == [(header, header)]
    assert books.query("SELECT extra FROM failures ORDER BY id") == [({header: header},), ({header: "one"},)]


def test_lots_that_gain_a_column_are_the_same_lots(books):
    books.take("product,quantity,delivered\nP,5,2024-01-01")

    assert fate(books.take("product,quantity,delivered,batch\nP,5,2024-01-01,L1")) == (0, 1, 0, 0)


def test_a_meter_is_dated_by_the_import_that_first_showed_that_reading(books):
    header = "serial,delivered,hours\n"
    books.take(header + "A,2024-01-01,1000\nB,2024-01-01,1000")
    with books.workspace.write() as database:
        database.execute("UPDATE imports SET imported_at = '2024-06-01 09:00'")

    assert fate(books.take(header + "A,2024-01-01,1000\nB,2024-01-01,3000")) == (0, 1, 1, 0)

    assert books.query("SELECT hours, hours_date FROM deliveries ORDER BY id") == [
        (1000, datetime(2024, 6, 1)),
        (3000, None),
    ]
    assert fleet_mtbf(books.workspace, date.today()).total.hours == pytest.approx(4000)


def test_a_new_reading_does_not_inherit_the_old_readings_date(books):
    books.take("serial,hours,hours_date\nA,1000,2024-06-01\nB,1000,2024-06-01")

    books.take("serial,hours\nA,1000\nB,3000")

    assert books.listed("deliveries", "hours, hours_date") == ["1000.0 2024-06-01", "3000.0"]


def test_a_combined_sheet_whose_unit_fails_and_is_then_listed_once_per_failure(books):
    books.take(BOTH + "P,A,2024-01-01,\nP,B,2024-01-01,")

    failed = books.take(BOTH + "P,B,2024-01-01,\nP,A,2024-01-01,2024-03-01")
    twice = books.take(BOTH + "P,A,2024-01-01,2024-03-01\nP,A,2024-01-01,2024-05-01\nP,B,2024-01-01,")

    assert (fate(failed), failed.failures_added) == ((0, 1, 1, 0), 1)
    assert (fate(twice), twice.failures_added) == ((1, 0, 2, 0), 1)
    total = fleet_mtbf(books.workspace, NEW_YEAR).total
    assert (total.units, total.hours, total.relevant) == (2, 2 * 8784, 2)
    owners = "SELECT d.serial FROM failures f JOIN deliveries d ON d.id = f.delivery_id"
    assert books.query(owners) == [("A",), ("A",)]


def test_a_failure_date_typed_over_in_a_combined_sheet_loses_no_failure(books):
    books.take(BOTH + "P,A,2024-01-01,2024-03-01\nP,B,2024-01-01,")

    outcome = books.take(BOTH + "P,A,2024-01-01,2024-03-15\nP,B,2024-01-01,")

    assert books.listed("failures", "failed") == ["2024-03-01", "2024-03-15"]
    assert [row.which for row in outcome.absent_rows] == ["Failure: P, A, 2024-03-01"]


def test_a_lot_listed_once_per_failure_is_pointed_out(books):
    outcome = books.take(
        "product,quantity,delivered,failed\nP,5,2024-01-01,2024-02-01\nP,5,2024-01-01,2024-03-01\nP,9,2024-06-01,"
    )

    assert "lot is on several rows" in outcome.problems[-1].message


def test_service_totals_that_grew_replace_the_old_though_references_repeat(books):
    published = CASE_STUDY.with_name("service.csv").read_text(encoding="utf-8")
    books.take(published)

    outcome = books.take(published.replace("000,", "500,") + "Unit 2,1,4,100,1\n")

    assert fate(outcome) == (1, 13, 1, 0)
    assert books.query("SELECT sum(hours), sum(failures) FROM service") == [(392_400 + 13 * 500 + 100, 2)]


@pytest.mark.parametrize(
    ("stored", "following"),
    [
        (TOTALS + "P,1,1000,2", TOTALS + "P,1,1100,0"),
        ("product,hours,failures,remark\nP,700,0,May", "product,hours,failures,remark\nP,700,0,June"),
        (UNITS + "PSU,A,2024-01-01,,X", UNITS + "Power supply,A,2024-01-01,,X"),
        ("product,failed,description\nP,2024-01-01,fuse", "product,failed,description\nP,2024-01-01,fan"),
    ],
)
def test_rows_that_may_be_newer_or_further_are_not_guessed(books, stored, following):
    books.take(stored)

    with pytest.raises(InputError, match="--lookalikes"):
        books.take(following)

    updated = preview_import(books.workspace, [books.table(following, lookalikes="update")])
    assert fate(updated.outcomes[0]) == (0, 1, 0, 0)
    assert fate(books.take(following, lookalikes="add")) == (1, 0, 0, 0)


def test_absent_rows_are_removed_only_on_request_and_come_back_with_their_ids(books):
    books.take(RMAS + "R1,A,2024-03-01,\nR2,B,2024-03-02,")
    ids = books.rows("failures", "reference")

    removal = books.take(RMAS + "R2,B,2024-03-02,", remove_absent=True)
    assert (removal.removed, books.listed("failures", "reference")) == (1, ["R2"])

    back = books.take(RMAS + "R2,B,2024-03-02,\nR1,A,2024-03-01,")
    assert (fate(back), books.rows("failures", "reference")) == ((1, 0, 1, 0), ids)
    undo_import(books.workspace, back.import_id)
    assert books.listed("failures", "reference") == ["R2"]
    undo_import(books.workspace, removal.import_id)
    assert books.rows("failures", "reference") == ids


def test_undoing_an_import_in_the_middle_keeps_what_a_later_file_holds(books):
    first = books.take(RMAS + "R1,A,2024-01-01,one")
    middle = books.take(RMAS + "R1,A,2024-01-01,two\nR2,B,2024-02-01,\nR3,C,2024-02-02,")
    last = books.take(RMAS + "R2,B,2024-02-01,\nR4,D,2024-03-01,")

    undo_import(books.workspace, middle.import_id)

    assert books.listed("failures", "reference, description, import_id") == [
        f"R1 one {first.import_id}",
        f"R2 {last.import_id}",
        f"R4 {last.import_id}",
    ]
    assert [entry.undone_by for entry in import_history(books.workspace)] == [None, "tester", None]
    with pytest.raises(StaleEditError):
        undo_import(books.workspace, middle.import_id)


def test_a_decision_comes_back_with_its_failure_and_never_lands_on_another(books):
    books.take(UNITS + "P,A,2024-01-01,,X")
    first = books.take(RMAS + "R1,A,2024-03-01,dropped")
    with books.workspace.write() as database:
        database.execute(
            """INSERT INTO decisions (id, action_id, failure_id, relevant, reason, decided_by, decided_at)
            SELECT 1, 1, id, false, 'Dropped', 'tester', now() FROM failures"""
        )
    undo_import(books.workspace, first.import_id)
    assert log_state(books.workspace).lacks_failure_log

    other = books.take(RMAS + "R7,A,2024-04-01,burnt")
    assert other.import_id > first.import_id
    assert fleet_mtbf(books.workspace, NEW_YEAR).total.non_relevant == 0

    books.take(RMAS + "R7,A,2024-04-01,burnt\nR1,A,2024-03-01,dropped in transit")
    total = fleet_mtbf(books.workspace, NEW_YEAR).total
    assert (total.relevant, total.non_relevant) == (1, 1)


@pytest.mark.parametrize("seed", [1, 2])
def test_any_run_of_imports_and_undos_leaves_what_the_standing_files_say(books, seed):
    """Against a plain second implementation: later files write over earlier ones, reference by reference."""
    dice = random.Random(seed)
    standing, ids = {}, {}
    for step in range(9):
        if step % 3 == 2:
            undone = dice.choice(list(standing))
            undo_import(books.workspace, undone)
            del standing[undone]
        else:
            columns = dice.sample(["part", "mode"], dice.randint(1, 2))
            rows = {
                number: {name: f"{name}{step}" for name in columns} for number in dice.sample(range(8), 5)
            }
            lines = [f"R{key},S{key},2024-01-01,{','.join(row.values())}" for key, row in rows.items()]
            outcome = books.take("\n".join([f"reference,serial,failed,{','.join(columns)}", *lines]))
            standing[outcome.import_id] = rows

        expected = {}
        for rows in standing.values():
            for key, row in rows.items():
                expected[f"R{key}"] = expected.get(f"R{key}", {"part": None, "mode": None}) | row
        stored = books.query("SELECT reference, {'part': part, 'mode': mode}, id FROM failures")
        assert sorted(row[:2] for row in stored) == sorted(expected.items())
        assert all(ids.setdefault(reference, row_id) == row_id for reference, _, row_id in stored)
