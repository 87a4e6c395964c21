import re
import shutil

import pytest

from tests.support import CASE_STUDY, ROOT, SMALL_DELIVERIES, SMALL_FAILURES


@pytest.fixture
def edited(tmp_path):
    """A copy of the case study's file, with text replaced and added."""

    def write(old="", new="", added=""):
        shutil.copy(CASE_STUDY.with_name("service.csv"), tmp_path)
        file = tmp_path / "study.toml"
        file.write_text(CASE_STUDY.read_text(encoding="utf-8").replace(old, new, 1) + added, encoding="utf-8")
        return file

    return write


@pytest.fixture
def fleet_study(tmp_path):
    """The small fleet, with four hours logged for each repair."""
    header, *rows = SMALL_FAILURES.read_text(encoding="utf-8").splitlines()
    timed = [f"{header},repair_hours", *(f"{row},4" for row in rows)]
    (tmp_path / "failures.csv").write_text("\n".join(timed), encoding="utf-8")
    file = tmp_path / "fleet.toml"
    file.write_text(
        f"""target = 0.9999
        mttr_hours = 24
        confidence = 0.8
        configurations = [{{ name = "Pair", blocks = [{{ system = "Rack", required = 1, installed = 2 }}] }}]
        [logs]
        deliveries = '{SMALL_DELIVERIES}'
        failures = "failures.csv"
        as_of = 2025-01-01
        [systems.Rack]
        PSU-48 = 1
        Controller = 1
        """,
        encoding="utf-8",
    )
    return file


def test_the_case_study_as_json(run_json):
    found = run_json("availability", CASE_STUDY)
    assert found["systems"] == [
        {
            "name": "Switch",
            "observed_rate": pytest.approx(8.8183, abs=5e-5),
            "planning_rate": pytest.approx(19.2548, abs=5e-5),
            "conservative_rate": pytest.approx(34.9964, abs=5e-5),
            "driver": "Unit 3",
        }
    ]
    first, second, *rest = found["configurations"]
    assert [each["verdict"] for each in (first, second, *rest)] == ["missed", *["met"] * 7]
    assert (first["outage_probability_paper"], found["cheapest"], found["problems"]) == (None, "2", [])
    expected = {
        "installed": 21,
        "availability": 0.9999555,
        "unavailability": 4.454298e-5,
        "conservative_unavailability": 1.463338e-4,
        "outage_probability": 3.15370e-2,
        "outage_probability_paper": 1.38254e-3,
        "mean_hours_to_first_outage": 272_654,
    }
    assert {key: second[key] for key in expected} == pytest.approx(expected, rel=1e-5)
    assert [unit["further_failures"] for unit in found["questions"]["firmness"]["units"]] == [7, 4, 4]
    assert (found["search"], found["contract_mtbf"], found["achieved"]) == (None, None, None)


def test_the_answer_comes_first_in_words(run):
    printed = run("availability", CASE_STUDY, "--outage-limit", 0.001, "--contract-mtbf", 50_000).stdout
    words = " ".join(printed.split())
    assert "21 systems meet 0.999." in printed.splitlines()[0]
    for finding in ("is 20 of 22: 22 systems", "3.15% (over the limit)", "Hold 1 spare", "run 463,734 h"):
        assert finding in words


def test_a_study_file_keeps_its_questions_and_options_override_them(run_json, edited):
    file = edited(
        added="""
        [search]
        needs = [{ system = "Switch", required = 20, group_sizes = [10], standby = true }]
        [spares]
        protection = 0.99
        [contract_mtbf]
        hours = 70000
        of = "Unit 1"
        discrimination_ratio = 2
        """
    )
    kept = run_json("availability", file)
    changed = run_json(
        "availability",
        file,
        "--required",
        30,
        "--group-size",
        15,
        "--protection",
        0.7,
        "--contract-mtbf",
        80_000,
        "--configuration",
        3,
        "--common-cause",
        0.1,
    )

    def gist(found):
        spares, contract = found["questions"]["spares"]["systems"][0], found["contract_mtbf"]
        return (
            found["search"]["cheapest"],
            spares["spares"],
            contract["verdict"],
            contract["plan"]["upper_mtbf"],
        )

    assert gist(kept) == ("2 × 10 of 11 (cold standby)", 2, "met", 140_000)
    assert gist(changed) == ("2 × 15 of 16 (cold standby)", 0, "not proven", 160_000)
    assert changed["questions"]["redundancy"]["wiped_out"]


def test_as_of_and_confidence_override_the_file(run_json, fleet_study):
    own = run_json("availability", fleet_study)
    other = run_json("availability", fleet_study, "--as-of", "2024-12-01", "--confidence", 0.95)
    assert [(each["as_of"], each["confidence"]) for each in (own, other)] == [
        ("2025-01-01", 0.8),
        ("2024-12-01", 0.95),
    ]
    assert own["systems"][0]["observed_rate"] == pytest.approx(2e6 / 24_912 + 2e6 / 14_040)
    assert other["systems"][0]["observed_rate"] != own["systems"][0]["observed_rate"]
    assert own["unmatched"] == own["questions"]["firmness"]["challenged"]["unmatched"] == 1


def test_every_json_key_is_documented(run, run_json, fleet_study):
    def keys(value):
        if isinstance(value, dict):
            value = {**value, "hours_by_product": None} if "hours_by_product" in value else value
            return set(value).union(*map(keys, value.values()))
        return set().union(*map(keys, value)) if isinstance(value, list) else set()

    everything = ("availability", fleet_study, "--search", "--contract-mtbf", 3000, "--achieved", "year")
    found = run_json(*everything)
    assert found["achieved"]["to_date"]["operating_hours"] == 24_912 + 14_040
    assert "To date" in run(*everything).stdout
    documented = set(re.findall(r"`(\w+)`", (ROOT / "docs" / "questions.md").read_text(encoding="utf-8")))
    assert keys({**found, "problems": []}) <= documented


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("installed = 21", "installed = 19", "required (20) is more than installed (19)"),
        ("installed = 21", "installed = 1001", "configurations.2.blocks.1.installed is 1001"),
        ("target = 0.999", "target = 1", "target is 1"),
        ('"Unit 3" = 1', '"Unit 9" = 1', "systems.Switch: “Unit 9” is not a product"),
        ("[logs]", '[units."Unit 1"]\nrate_per_million_hours = 1e-300\n[logs]', "units.Unit 1: rate_per"),
        ("[logs]", "[spares]\nprotection = 95\n[logs]", "spares.protection is 95"),
    ],
)
def test_an_impossible_study_names_the_field(run, edited, old, new, message):
    refused = run("availability", edited(old, new))
    assert (refused.exit_code, refused.stdout) == (2, "")
    assert message in refused.stderr


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--as-of", "2020-01-01"], "systems.Rack: “PSU-48” has no operating hours"),
        (["--configuration", "Trio"], "configuration “Trio” is not one of: Pair"),
        (["--required", "2.5"], "required is 2.5"),
        (["--contract-mtbf", "50,000"], "--contract-mtbf: “50,000” is not a number"),
        (["--common-cause", "5"], "common_cause is 5"),
    ],
)
def test_an_impossible_option_is_named(run, fleet_study, options, message):
    refused = run("availability", fleet_study, *options)
    assert refused.exit_code == 2
    assert message in refused.stderr
