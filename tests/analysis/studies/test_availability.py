import io
import zipfile

import pytest

from reliability.analysis.studies import edits as study_edits
from reliability.analysis.studies.availability import assess, assess_study
from reliability.analysis.studies.export import study_archive
from reliability.analysis.studies.saved import load_study, parse_study, save_study, saved_studies, study_toml
from reliability.analysis.studies.verdicts import headline, headline_context
from reliability.domain.errors import InputError, StaleEditError
from reliability.domain.study import Study, Verdict
from tests.support import CASE_STUDY, NEW_YEAR


@pytest.fixture(scope="module")
def published():
    return load_study(CASE_STUDY)


@pytest.fixture(scope="module")
def result(published):
    return assess_study(published.workspace, published.study)


def one_of(system, units=None, **changes):
    blocks = [{"system": "S", "required": 1, "installed": 1}]
    values = {
        "target": 0.99,
        "mttr_hours": 10,
        "configurations": [{"name": "c", "blocks": blocks}],
        **changes,
    }
    return Study.checked(systems={"S": system}, units=units or {}, **values)


def test_the_system_of_the_case_study(result):
    rates = result.systems["Switch"]
    assert (rates.observed, rates.planning, rates.conservative) == pytest.approx(
        (8.8183, 19.2548, 34.9964), abs=5e-5
    )
    assert 1 - result["1"].system_unavailabilities["Switch"] == pytest.approx(0.9995381, abs=5e-8)
    assert rates.driver == "Unit 3"


@pytest.mark.parametrize(
    ("name", "planning", "conservative", "verdict"),
    [
        ("1", 9.197623e-3, 1.665104e-2, "missed"),
        ("2", 4.454298e-5, 1.463338e-4, "met"),
        ("3", 1.507693e-7, 8.993692e-7, "met"),
        ("4", 2.340383e-5, 7.707933e-5, "met"),
        ("5", 4.322641e-8, 2.585846e-7, "met"),
        ("6", 1.278541e-5, 4.216117e-5, "met"),
        ("7", 1.377770e-8, 8.253629e-8, "met"),
        ("8", 1.065779e-5, 3.515404e-5, "met"),
    ],
)
def test_the_eight_configurations(result, name, planning, conservative, verdict):
    option = result[name]
    assert (option.unavailability, option.conservative_unavailability) == pytest.approx(
        (planning, conservative), rel=5e-7
    )
    assert option.verdict == verdict


def test_the_answer_in_words(result):
    assert result.cheapest.name == "2"
    assert headline(result) == (
        "21 systems meet 0.999. Expect about 23 minutes of downtime a year; "
        "at 90% confidence, at most 77 minutes."
    )


def test_the_answer_owns_up_to_its_spares(result):
    assert headline_context(result).startswith(
        "That is the 20 needed and 1 spare; with no spare the target is missed."
    )
    assert headline_context(assess(result.study.changed(target=0.9), result.evidence)).startswith(
        "Downtime is"
    )


def test_a_target_between_the_observed_and_conservative_figures_is_not_proven(result):
    harder = assess(result.study.changed(target=0.9999), result.evidence)
    assert (harder["2"].verdict, harder.cheapest.name) == (Verdict.NOT_PROVEN, "3")


def test_a_miss_is_worded_as_the_evidence_so_far(result):
    hopeless = assess(result.study.changed(target=1 - 1e-12), result.evidence)
    assert hopeless.cheapest is None
    assert headline(hopeless).startswith("None meets the target. The closest: 28 systems miss")
    assert "on the evidence so far" in headline(hopeless)


def test_a_target_per_system_is_raised_to_the_systems_required(result):
    per_system = assess(result.study.changed(target=0.99995, target_per="system"), result.evidence)
    assert [option.target for option in per_system.configurations] == pytest.approx([0.9990005] * 8, abs=5e-8)


def test_costs_decide_the_cheapest(result):
    study = result.study.changed(target=0.99995, costs={"systems": {"Switch": 10}, "per_group": 100})
    priced = assess(study, result.evidence)
    assert (priced["6"].cost, priced.cheapest.name, priced.cheapest.cost) == (640, "3", 320)


def test_units_on_the_same_evidence_are_one_term(logs):
    workspace = logs("product,hours,failures\nA,60000,2\nB,40000,0")
    study = one_of(dict.fromkeys("xyz", 1), {unit: {"pool": ["a", "B"]} for unit in "xyz"})
    assert assess_study(workspace, study).systems["S"].conservative == pytest.approx(159.67, abs=5e-3)


def test_a_typed_rate_is_added_to_all_three_and_owned_up_to(published, result):
    study = one_of(
        {**published.study.systems["Switch"], "Cable": 2}, {"Cable": {"rate_per_million_hours": 5}}
    )
    with_cable = assess_study(published.workspace, study)
    rates = with_cable.systems["S"]
    assert (rates.observed, rates.planning, rates.conservative) == pytest.approx(
        (18.8183, 29.2548, 44.9964), abs=5e-5
    )
    assert headline(with_cable).endswith("This rests on an assumed rate for Cable.")


def test_two_kinds_of_system_share_the_confidence(published):
    blocks = [{"system": name, "required": 1, "installed": 1} for name in "AB"]
    study = published.study.changed(
        systems={"A": {"Unit 1": 1}, "B": {"Unit 3": 1}}, configurations=[{"name": "c", "blocks": blocks}]
    )
    rates = assess_study(published.workspace, study)["c"].rates
    # With no failure, the limit at 95% is −ln(0.05)/T.
    assert (rates["A"].conservative, rates["B"].conservative) == pytest.approx(
        (2.995732 / 0.17, 2.995732 / 0.109)
    )


@pytest.mark.parametrize(("source", "hours"), [("mean", 4), ("worst", 6)])
def test_mttr_from_the_relevant_repairs_of_the_studys_products(logs, source, hours):
    workspace = logs(
        "product,serial,delivered\nA,1,2024-01-01\nB,2,2024-01-01",
        "serial,failed,repair_hours,relevant\n1,2024-02-01,2,\n1,2024-03-01,6,\n1,2024-04-01,50,no\n2,2024-02-01,90,",
    )
    assert assess_study(workspace, one_of({"A": 1}, mttr_source=source), NEW_YEAR).mttr_hours == hours


@pytest.mark.parametrize(
    ("study", "message"),
    [
        (one_of({"Z": 1}), "systems.S: “Z” is not a product"),
        (one_of({"Idle": 1}), "systems.S: “Idle” has no operating hours"),
        (one_of({"u": 1}, {"u": {"pool": ["A", "Z"]}}), "units.u.pool: “Z”"),
        (one_of({"A": 1}, mttr_source="mean"), "mttr_source"),
    ],
)
def test_a_study_that_the_logs_cannot_support_names_the_field(logs, study, message):
    with pytest.raises(InputError, match=message):
        assess_study(logs("product,hours,failures\nA,100,0\nIdle,0,0"), study)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("target = 0.999", "target = 1", "target is 1"),
        (
            "installed = 21",
            "installed = 19",
            r"configurations.2.blocks.1: required \(20\) is more than installed",
        ),
        ("mttr_hours", "mtr_hours", "mtr_hours is not a known setting"),
        ('system = "Switch"', 'system = "Swich"', "system “Swich”"),
        ('"Unit 1" = 1', '"Unit 1" = 1\n" Unit 1" = 1', "“Unit 1” is listed more than once"),
        ("[logs]", "[logs", "not a readable study file"),
    ],
)
def test_an_impossible_study_file_names_the_field(old, new, message):
    with pytest.raises(InputError, match=f"s.toml.*{message}"):
        parse_study("s.toml", CASE_STUDY.read_text(encoding="utf-8").replace(old, new).encode())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_study_survives_export_and_import(published, encoding):
    study = published.study.changed(customer='Łódź "A"', units={"Unit 1": {"rate_per_million_hours": 0}})
    assert parse_study("s.toml", study_toml(study).encode(encoding)) == study


def test_an_exported_study_gives_the_same_figures_elsewhere(small_fleet, tmp_path):
    here = assess_study(small_fleet, one_of({"PSU-48": 2, "Fan tray": 1}), NEW_YEAR)
    zipfile.ZipFile(io.BytesIO(study_archive(here))).extractall(tmp_path)
    loaded = load_study(tmp_path / "study.toml")
    there = assess_study(loaded.workspace, loaded.study, loaded.as_of)
    assert there["c"].conservative_unavailability == here["c"].conservative_unavailability


def test_settings_in_a_study_file_apply_to_a_product_that_exists(tmp_path):
    (tmp_path / "service.csv").write_bytes(CASE_STUDY.with_name("service.csv").read_bytes())
    file, text = tmp_path / "study.toml", CASE_STUDY.read_text(encoding="utf-8")
    file.write_text(f'{text}\n[products."unit 1"]\nreporting_fraction = 0.5', encoding="utf-8")
    loaded = load_study(file)
    assert assess_study(loaded.workspace, loaded.study).evidence.products[0].hours == 85_000

    file.write_text(f"{text}\n[products.Typo]\nhours_per_day = 8", encoding="utf-8")
    with pytest.raises(InputError, match=r"products\.Typo is not a product"):
        load_study(file)


def test_a_stale_edit_of_a_study_is_refused(workspace, published):
    opened = save_study(workspace, published.study)
    save_study(workspace, published.study.changed(target=0.99), replacing=opened)
    for edit in ({"target": 0.9}, {"name": "Renamed"}):
        with pytest.raises(StaleEditError):
            save_study(workspace, published.study.changed(**edit), replacing=opened)
    assert [(saved.name, saved.body.target) for saved in saved_studies(workspace)] == [
        ("Switching product", 0.99)
    ]


@pytest.mark.parametrize(
    ("value", "form"), [(0.999, "fraction"), (99.9, "percent"), (525.6, "minutes"), (8.76, "hours")]
)
def test_the_forms_of_a_target(value, form):
    assert study_edits.target_fraction(value, form) == 0.999


def test_a_study_survives_being_edited_as_rows(published):
    units = {
        "Unit 1": {"pool": ["Unit 1", "Unit 2"]},
        "Unit 3": {"rate_per_million_hours": 2, "basis": "prediction"},
    }
    study = published.study.changed(units=units, costs={"systems": {"Switch": 5}})
    assert study_edits.with_unit_rows(study, study_edits.unit_rows(study)) == study
    assert study_edits.with_block_rows(study, study_edits.block_rows(study)) == study

    renamed = study_edits.with_unit_rows(
        study, [{**row, "system": "Node"} for row in study_edits.unit_rows(study)]
    )
    assert (renamed.costs.systems, renamed.configurations[0].systems) == ({"Node": 5}, ("Node",))


def test_a_renamed_system_keeps_its_questions(published):
    study = published.study.changed(
        search={"needs": [{"system": "Switch", "required": 20}]},
        contract_mtbf={"hours": 1000, "of": "Switch"},
    )
    renamed = study_edits.with_unit_rows(
        study, [{**row, "system": "Node"} for row in study_edits.unit_rows(study)]
    )
    assert (renamed.search.needs[0].system, renamed.contract_mtbf.of) == ("Node", "Node")


def test_a_bad_row_is_named(published):
    with pytest.raises(InputError, match="Row 2: give the systems needed, and at least as many installed"):
        study_edits.with_block_rows(published.study, [{}, {"required": 3.0, "installed": 2.0}])
    with pytest.raises(InputError, match="Row 1: give either"):
        study_edits.with_unit_rows(published.study, [{"unit": "u", "products": ["Unit 1"], "rate": 3}])
