import csv
import io
import zipfile

import duckdb
import pyarrow.parquet
import pytest

from reliability.analysis.mtbf import fleet_mtbf
from reliability.analysis.workspaces import open_workspace, workspace_names
from tests.support import NEW_YEAR, SMALL_DELIVERIES, SMALL_FAILURES, field_data


def test_import_accounts_for_every_row_and_a_dry_run_stores_none(run, run_json, tmp_path):
    first = run_json("import", SMALL_DELIVERIES, SMALL_FAILURES, "--workspace", "Pumps")
    assert [(each["kind"], each["added"]) for each in first["imports"]] == [
        ("deliveries", 9),
        ("failures", 8),
    ]
    newer = tmp_path / "newer.csv"
    text = SMALL_FAILURES.read_text("utf-8").replace("Dry joint", "Cracked joint")
    newer.write_text(text + "R-9,00101,,2024-11-01,,\nR-10,00101,,soon,,\n", "utf-8")

    rehearsed = run("import", newer, "--workspace", "Pumps", "--dry-run")

    assert "10 rows read: 1 to add, 1 to update, 7 already there, 1 to set aside" in rehearsed.stdout
    assert "Dry joint  Cracked joint" in rehearsed.stdout
    assert "newer.csv, row 11" in rehearsed.stderr
    assert fleet_mtbf(open_workspace("Pumps"), NEW_YEAR).total.relevant == 5


def test_a_refused_import_leaves_no_workspace(run, tmp_path):
    (tmp_path / "letter.csv").write_text("Dear customer,\nthank you\n", "utf-8")

    assert run("import", SMALL_DELIVERIES, tmp_path / "letter.csv").exit_code == 2
    assert workspace_names() == []


def test_every_excavator_work_order_is_accounted_for_twice(run_json, tmp_path):
    orders, machines = field_data("excavator-work-orders.csv"), tmp_path / "deliveries.csv"
    machines.write_text("serial,delivered\n" + "".join(f"{name},2002-01-01\n" for name in "ABCDE"), "utf-8")
    first = run_json("import", machines, orders, "--map", "failed=BscStartDate", "--map", "serial=Asset")
    again = tmp_path / "again.csv"
    again.write_bytes(orders.read_bytes() + b"\n")

    (second,) = run_json("import", again)["imports"]

    stored = first["imports"][1]["added"]
    assert (first["imports"][1]["read"], second["read"]) == (5485, 5485)
    assert (second["added"], second["updated"], second["already_there"], second["absent"]) == (
        0,
        0,
        stored,
        0,
    )


def test_a_backup_is_restored_under_a_free_name(run, run_json, small_fleet, tmp_path):
    backup = tmp_path / "backup.zip"
    run_json("backup", backup)

    names = [run_json("restore", backup)["workspace"] for _ in range(2)]

    assert names == ["My fleet (restored)", "My fleet (restored 2)"]
    assert fleet_mtbf(open_workspace(names[1]), NEW_YEAR).total == fleet_mtbf(small_fleet, NEW_YEAR).total
    assert "already a workspace" in run("restore", backup, "--workspace", "My fleet").stderr


def test_a_bad_backup_is_refused_and_leaves_nothing_behind(run, small_fleet, home, tmp_path):
    good, sound = tmp_path / "good.zip", small_fleet.path.read_bytes()
    run("backup", good)
    run("export", tmp_path / "export.zip")
    (tmp_path / "cut.zip").write_bytes(good.read_bytes()[:-100])
    (tmp_path / "flipped.duckdb").write_bytes(sound.replace(b"Label unreadable", b"Label Unreadable"))
    for name, change in [
        ("newer", "UPDATE workspace SET schema_version = 99"),
        ("odd", "DROP TABLE service"),
    ]:
        (tmp_path / f"{name}.duckdb").write_bytes(sound)
        with duckdb.connect(tmp_path / f"{name}.duckdb") as connection:
            connection.execute(change)

    for name, complaint in {
        "export.zip": "not a fieldrel backup",
        "cut.zip": "damaged",
        "flipped.duckdb": "damaged",
        "newer.duckdb": "newer release",
        "odd.duckdb": "tables are not those",
    }.items():
        result = run("restore", tmp_path / name)
        assert (result.exit_code, complaint in result.stderr) == (2, True), result.stderr

    assert list(home.iterdir()) == [small_fleet.path]
    assert small_fleet.path.read_bytes() == sound


def test_a_failed_backup_spares_the_last_good_one(run, small_fleet, tmp_path):
    backup = tmp_path / "backup.zip"
    run("backup", backup)
    good = backup.read_bytes()
    small_fleet.path.write_bytes(
        small_fleet.path.read_bytes().replace(b"Label unreadable", b"Label Unreadable")
    )

    assert "damaged" in run("backup", backup).stderr
    assert (backup.read_bytes(), list(tmp_path.glob("*.part"))) == (good, [])


@pytest.mark.parametrize("command", ["backup", "export"])
def test_a_mistyped_workspace_is_not_saved_as_an_empty_one(run, command, tmp_path):
    result = run(command, tmp_path / "out.zip", "--workspace", "My flet")

    assert (result.exit_code, "no workspace “My flet”" in result.stderr, workspace_names()) == (2, True, [])


def test_the_export_has_every_table_with_text_that_stays_text(run_json, logs, tmp_path):
    workspace = logs("serial,delivered,customer,=odd\n007,2024-01-01,=1+1,@Zürich")
    with workspace.write() as database:
        database.execute("CREATE TABLE later AS SELECT 7 AS id, '../pdf' AS suffix, 'abc'::BLOB AS content")
        tables = database.column("SELECT table_name FROM duckdb_tables() WHERE NOT temporary")

    exported = run_json("export", tmp_path / "all.zip")

    assert (set(exported["tables"]), exported["tables"]["deliveries"]) == (set(tables), 1)
    with zipfile.ZipFile(tmp_path / "all.zip") as archive:
        assert {f"{form}/{name}.{form}" for name in tables for form in ("csv", "parquet")} < {
            *archive.namelist()
        }
        (row,) = csv.DictReader(io.StringIO(archive.read("csv/deliveries.csv").decode("utf-8-sig")))
        exact = pyarrow.parquet.read_table(io.BytesIO(archive.read("parquet/deliveries.parquet")))
        assert archive.read("files/later-7-row-1.pdf") == b"abc"
    assert (row["serial"], row["customer"], row["extra: =odd"]) == ("007", "'=1+1", "'@Zürich")
    assert exact["customer"].to_pylist() == ["=1+1"]
