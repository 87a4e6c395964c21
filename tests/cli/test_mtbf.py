import pytest

from tests.support import CASE_STUDY, SMALL_DELIVERIES, SMALL_FAILURES

SMALL_FLEET = ("mtbf", SMALL_DELIVERIES, SMALL_FAILURES, "--as-of", "2025-01-01")


def test_json(run_json):
    result = run_json(*SMALL_FLEET, "--by", "customer")
    assert (result["as_of"], result["confidence"], result["unmatched"]) == ("2025-01-01", 0.9, 1)
    assert result["total"]["mtbf"] == pytest.approx(9547.2)
    fan_tray = next(each for each in result["products"] if each["product"] == "Fan tray")
    assert (fan_tray["mtbf"], fan_tray["mtbf_interval"][1], fan_tray["hours"]) == (None, None, 8784)
    assert sum(group["hours"] for group in result["groups"]) == 47_736
    (problem,) = result["problems"]
    assert (problem["file"], problem["row"], problem["column"]) == ("failures.csv", 9, "serial")


def test_table_with_problems_on_standard_error(run):
    result = run(*SMALL_FLEET)
    assert "MTBF is 9,547 h" in result.stdout
    assert "1 unmatched failure" in result.stdout
    assert "assume a constant failure rate" in result.stdout
    assert "failures.csv, row 9" in result.stderr


def test_a_service_summary(run_json):
    result = run_json("mtbf", CASE_STUDY.with_name("service.csv"))
    assert {
        each["product"]: (each["units"], each["hours"], each["relevant"]) for each in result["products"]
    } == {
        "Unit 1": (17, 170_000, 0),
        "Unit 2": (24, 113_400, 1),
        "Unit 3": (10, 109_000, 0),
    }


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("--confidence", "90"), "For 90%, write 0.9"),
        (("--as-of", "01/02/2025"), "year-month-day"),
        (("--map", "serial"), "FIELD=HEADER"),
        (("--by", "colour"), "no column “colour”"),
    ],
)
def test_a_refusal_is_a_message_and_status_two(run, arguments, message):
    result = run(*SMALL_FLEET, *arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
