from datetime import date

import pytest

from reliability.analysis.data_quality import attention, data_problems
from reliability.analysis.fleet import log_rows
from reliability.analysis.logs.files import load_logs
from reliability.analysis.mtbf import fleet_mtbf
from reliability.domain.errors import InputError
from reliability.domain.scope import Scope
from reliability.domain.tables import ReadOptions
from tests.support import NEW_YEAR, SMALL_DELIVERIES, field_data


def counts(group):
    return group.units, group.hours, group.relevant, group.unreviewed, group.non_relevant


def test_the_small_fleet(small_fleet):
    result = fleet_mtbf(small_fleet, NEW_YEAR)
    assert {group.name: counts(group) for group in result.groups} == {
        "PSU-48": (4, 24_912, 2, 1, 2),
        "Controller": (11, 14_040, 2, 1, 0),
        "Fan tray": (1, 8_784, 0, 0, 0),
    }
    assert (result.unmatched, result.total.hours, result.total.relevant) == (1, 47_736, 5)
    assert result.total.estimate.mtbf == pytest.approx(9547.2)
    assert [group.name for group in result.groups] == ["PSU-48", "Fan tray", "Controller"]


def test_the_rows_behind_a_figure_add_up_to_it(small_fleet):
    scope = Scope(NEW_YEAR).where("product", "PSU-48")
    assert log_rows(small_fleet, scope, "deliveries", None)["Hours"].sum() == 24_912
    failures = log_rows(small_fleet, scope, "failures", 2, 2)
    assert failures[["Reference", "Counts", "File", "Row"]].to_numpy().tolist() == [
        ["R-3", "no", "failures.csv", 4],
        ["R-4", "yes, unreviewed", "failures.csv", 5],
    ]


def test_a_filter_owns_up_to_failures_that_it_cannot_place(small_fleet):
    result = fleet_mtbf(small_fleet, NEW_YEAR, where={"Customer": "site c"})
    assert (result.total.hours, result.total.relevant, result.unplaced, result.unmatched) == (9648, 0, 1, 1)
    assert "may belong in this selection" in result.caveats[-1]


def test_a_kept_column_splits_hours_and_failures(logs):
    workspace = logs(
        "serial,delivered,Maker's colour\n1,2024-12-31,red\n2,2024-12-30,it's blue\n3,2024-12-29,",
        "serial,failed\n2,2024-12-31",
    )
    result = fleet_mtbf(workspace, NEW_YEAR, by="maker's colour")
    assert {group.name: (group.hours, group.relevant) for group in result.groups} == {
        "red": (24, 0),
        "it's blue": (48, 1),
        "(not recorded)": (72, 0),
    }
    assert fleet_mtbf(workspace, NEW_YEAR, where={"Maker's colour": "it's blue"}).total.hours == 48
    with pytest.raises(InputError, match="no column “size”"):
        fleet_mtbf(workspace, NEW_YEAR, by="size")


def test_deliveries_alone_give_a_result_and_a_warning():
    workspace = load_logs(SMALL_DELIVERIES)
    assert fleet_mtbf(workspace, NEW_YEAR).total.relevant == 0
    assert "no failure log" in data_problems(workspace, NEW_YEAR)[0].message


def test_hours_that_run_on_past_the_logs_need_attention(small_fleet):
    assert attention(small_fleet, date(2025, 4, 1)) == []
    assert "last entry is dated 2025-03-01" in attention(small_fleet, date(2025, 10, 1))[0].message


@pytest.fixture(scope="module")
def drives():
    mapping = {
        "serial": "serial_number",
        "product": "model",
        "in_service": "min_date",
        "retired": "max_date",
        "failed": "first_fail",
    }
    return load_logs(field_data("drives-2013.csv"), options=ReadOptions(mapping))


@pytest.mark.parametrize(
    ("as_of", "model", "evidence", "figures"),
    [
        (date(2013, 12, 31), None, (29_072, 153_331_200, 724), (211_783.4, 201_827.6, 199_170.2, 225_381.9)),
        (
            date(2013, 12, 31),
            "ST3000DM001",
            (4_658, 28_243_056, 254),
            (111_193.1, 102_453.6, 100_215.8, 123_674.5),
        ),
        (date(2013, 9, 30), None, (25_082, 96_035_784, 400), (240_089.5, 224_977.9, 221_027.6, 261_193.1)),
    ],
)
def test_real_disk_drives(drives, as_of, model, evidence, figures):
    result = fleet_mtbf(drives, as_of)
    group = result[model] if model else result.total
    assert counts(group)[:3] == evidence
    assert (group.estimate.mtbf, group.estimate.lower, *group.estimate.interval) == pytest.approx(
        figures, abs=0.05
    )


def test_real_drive_models_that_never_failed_have_a_bound(drives):
    groups = fleet_mtbf(drives, date(2013, 12, 31)).groups
    unfailed = [group for group in groups if not group.relevant]
    assert (len(groups), len(unfailed)) == (40, 18)
    assert all(
        group.estimate.mtbf is None and (group.estimate.lower or not group.hours) for group in unfailed
    )
