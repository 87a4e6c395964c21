import csv
from datetime import date, timedelta

import pytest

from tests.support import CASE_STUDY, NEW_YEAR, SMALL_DELIVERIES, SMALL_FAILURES, field_data


@pytest.fixture
def written(tmp_path):
    def write(name, *lines):
        (tmp_path / name).write_text("\n".join(lines) + "\n", encoding="utf-8")
        return tmp_path / name

    return write


@pytest.fixture
def nevada(written):
    return written("nevada.csv", "month,shipped,Jul,Aug,Sep", "Jun,100,3,3,5", "Jul,140,,2,4", "Aug,150,,,4")


@pytest.mark.parametrize(
    ("file", "shape", "scale", "units"),
    [("generator-fans.csv", 1.058446, 26_296.8, 70), ("bearing-cages.csv", 2.035319, 11_792.18, 1703)],
)
def test_life_of_real_data(run_json, file, shape, scale, units):
    result = run_json("life", field_data(file))
    assert (result["shape"], result["scale"]) == pytest.approx((shape, scale), rel=2e-6)
    assert result["shape_interval"][0] < shape < result["shape_interval"][1]
    assert result["scale_interval"][0] < scale < result["scale_interval"][1]
    assert (result["table"], result["units"]) == ("ages", units)


@pytest.mark.parametrize(
    ("options", "convention", "shape", "scale", "next_month"),
    [
        ((), "intervals", 1.393701, 15.35112, 15.40),
        (("--nevada", "period-end"), "period-end", 2.492775, 6.695053, 28.59),
    ],
)
def test_life_of_a_nevada_chart(run_json, nevada, options, convention, shape, scale, next_month):
    result = run_json("life", nevada, *options, "--periods", 1, "--cost-per-return", 10)
    assert (result["shape"], result["scale"]) == pytest.approx((shape, scale), rel=1e-6)
    assert result["nevada_convention"] == convention
    assert result["forecast"]["returns"] == pytest.approx(next_month, abs=0.005)
    assert result["forecast"]["cost"] == pytest.approx(10 * next_month, abs=0.05)


def test_life_states_the_convention(run, nevada):
    assert "within its period. The other way is --nevada period-end" in run("life", nevada).stdout


@pytest.mark.parametrize(("status", "bound"), [("running", 4342.94), ("failed", 2570.88)])
def test_life_without_a_fit_gives_the_reason_and_the_chi_square_bound(run, run_json, written, status, bound):
    file = written("ages.csv", "age,status", "4000,running", f"6000,{status}")
    result = run_json("life", file)
    assert [result[key] for key in ("shape", "scale", "shape_interval", "scale_interval")] == [None] * 4
    assert result["mtbf_lower"] == pytest.approx(bound, abs=0.01)
    said = run("life", file).stdout
    assert result["no_fit_reason"] in said
    assert f"at least {int(bound):,} at 90%" in said


def test_trend_of_the_valve_seats_as_dated_logs(run_json, written):
    with field_data("valve-seats.csv").open(encoding="utf-8") as file:
        rows = [
            (row["id"], date(2020, 1, 1) + timedelta(int(row["time"])), row["status"])
            for row in csv.DictReader(file)
        ]
    engines = [f"{engine},2020-01-01,{day}" for engine, day, status in rows if status == "0"]
    repairs = [f"{engine},{day}" for engine, day, status in rows if status == "1"]
    files = (
        written("d.csv", "serial,in_service,retired", *engines),
        written("f.csv", "serial,failed", *repairs),
    )
    (product,) = run_json("trend", *files, "--as-of", NEW_YEAR)["products"]
    assert (product["laplace"], product["power_law_shape"]) == pytest.approx((2.0254, 1.39958), abs=5e-5)
    mcf = {step["age_hours"] / 24: (step["value"], step["standard_error"]) for step in product["mcf"]}
    assert mcf[298] == pytest.approx((0.4634, 0.1096), abs=5e-5)
    assert mcf[653] == pytest.approx((1.5427, 0.3117), abs=5e-5)
    assert (product["failures_with_age"], product["weibull"]["failures"]) == (48, 24)


def test_trend_of_the_small_fleet(run, run_json):
    arguments = ("trend", SMALL_DELIVERIES, SMALL_FAILURES, "--as-of", NEW_YEAR)
    result = run_json(*arguments)
    controller, fan, supply = result["products"]
    assert (fan["laplace"], fan["power_law_shape"], fan["mcf"], fan["weibull"]) == (None, None, [], None)
    assert (controller["failures_without_age"], controller["weibull"]) == (1, None)
    assert "only failure" in controller["no_fit_reason"]
    assert [step["age_hours"] for step in supply["mcf"]] == [130 * 24, 181 * 24]
    assert {"shape", "scale_hours"} <= supply["weibull"].keys()
    assert result["unmatched"] == 1
    said = run(*arguments, "--where", "product=controller").stdout
    assert "Controller: too little data" in said
    assert "PSU-48" not in said


def test_trend_of_a_service_summary_says_that_it_has_no_dates(run):
    assert "Unit 1: no dates" in run("trend", CASE_STUDY.with_name("service.csv")).stdout
