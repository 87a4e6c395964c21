"""Real files, through the command line."""

from reliability.domain.logs import COMBINED
from tests.ingest.forms import failures, read
from tests.support import field_data


def test_every_excavator_work_order_is_accounted_for(run_json, tmp_path):
    orders, fleet = field_data("excavator-work-orders.csv"), tmp_path / "excavators.csv"
    fleet.write_text(
        "serial,in_service\n" + "".join(f"{name},2000-01-01\n" for name in "ABCDE"), encoding="utf-8"
    )
    maps = ("--map", "failed=BscStartDate", "--map", "serial=Asset", "--map", "description=OriginalShorttext")
    result = run_json("mtbf", fleet, orders, *maps, "--as-of", "2020-01-01")
    total = result["total"]
    assert (total["units"], total["relevant"], result["set_aside"], result["unmatched"]) == (5, 5485, 0, 0)
    shifted = [each["row"] for each in result["problems"] if "may have shifted" in each["message"]]
    assert shifted == [1812]
    assert failures(orders, mapping={"failed": "BscStartDate"}).row_count == 5485


def test_the_drive_log_needs_no_mapping():
    table = read(field_data("drives-2013.csv"))
    assert (table.kind, table.row_count, table.problems) == (COMBINED, 29_072, ())
    assert (table.mapping["retired"], table.kept_columns) == ("max_date", ("capacity_bytes",))
