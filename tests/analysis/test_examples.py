import csv
import io
from datetime import date
from zipfile import ZipFile

import pytest
from scipy import stats

from reliability.analysis import examples, review
from reliability.analysis.data_quality import attention, data_problems
from reliability.analysis.demo_fleet import demo_logs, truth
from reliability.analysis.mtbf import fleet_mtbf
from reliability.analysis.questions.answers import assess_achieved
from reliability.analysis.reports.dossier import study_dossier
from reliability.analysis.studies.availability import assess_study
from reliability.analysis.studies.saved import delete_study, load_study, saved_studies
from reliability.analysis.workspaces import Workspace, workspace_names
from reliability.domain.errors import InputError
from reliability.domain.review import QueueFilter
from reliability.domain.study import Verdict

LAST_DAY = date(2025, 12, 31)


def demo_fleet():
    workspace = Workspace()
    examples.fill_example(workspace, "demo fleet", last_day=LAST_DAY)
    return workspace


@pytest.fixture(scope="module")
def demo():
    return demo_fleet()


def in_days(log, last_day):
    """A log's rows, with each date as days before the last."""
    dates = ("delivered", "in_service", "failed", "returned")
    return [
        {
            name: (last_day - date.fromisoformat(cell)).days if cell and name in dates else cell
            for name, cell in row.items()
        }
        for row in csv.DictReader(io.StringIO(log.content.decode()))
    ]


def test_the_last_day_moves_the_dates_and_nothing_else():
    leap_day = date(2028, 2, 29)
    for one, other in zip(demo_logs(LAST_DAY), demo_logs(leap_day), strict=True):
        assert "synthetic" in one.name
        assert in_days(one, LAST_DAY) == in_days(other, leap_day)


def test_the_fleet_is_as_its_readme_says(demo):
    fleet = fleet_mtbf(demo, LAST_DAY)
    assert (fleet.total.units, fleet.total.failures, fleet.total.unreviewed, fleet.unmatched) == (
        3650,
        264,
        49,
        2,
    )
    assert fleet[truth.RECEIVER].failures == 0
    assert all(
        "unmatched" in each.message or "category" in each.message for each in data_problems(demo, LAST_DAY)
    )
    assert review.matching(demo, QueueFilter(LAST_DAY)).suggested == 46
    assert {each.code for each in review.cause_codes(demo)} == {"RTS", "WKM"}


def test_the_demo_fleets_logs_need_no_attention(demo):
    assert attention(demo, LAST_DAY) == []


def test_the_bad_batch_is_unmistakable(demo):
    batches = fleet_mtbf(demo, LAST_DAY, 0.999, by="batch", where={"product": truth.POWER_SUPPLY})
    bad = batches[truth.BAD_BATCH]
    rest = [each for each in batches.groups if each is not bad]
    assert (
        bad.estimate.interval[1] < sum(each.hours for each in rest) / sum(each.relevant for each in rest) / 3
    )


def test_only_the_fan_tray_wears_out(demo):
    deliveries, _ = demo_logs(LAST_DAY)
    units = in_days(deliveries, LAST_DAY)
    failures = review.queue_rows(demo, QueueFilter(LAST_DAY), None).query("relevant")

    def chance_at_a_constant_rate(product):
        # At a constant rate, the share of all fleet time run below a failure's age is uniform.
        watched = [24 * unit["in_service"] for unit in units if unit["product"] == product]
        ages = failures.loc[failures["product"] == product, "age_hours"]
        return stats.kstest(
            [sum(min(age, end) for end in watched) / sum(watched) for age in ages], "uniform"
        ).pvalue

    assert chance_at_a_constant_rate(truth.FAN_TRAY) < 1e-9
    assert chance_at_a_constant_rate(truth.CONTROLLER) > 0.1
    assert chance_at_a_constant_rate(truth.INTERFACE_CARD) > 0.1


def test_the_storm_is_flagged_and_reaches_the_overview(demo):
    storm = review.bunches(demo, LAST_DAY)[0]
    assert (storm.product, storm.customer, len(storm.failure_ids)) == (
        truth.POWER_SUPPLY,
        "Harbour Authority",
        6,
    )
    lines = [each.message for each in review.attention(demo, LAST_DAY)]
    assert lines[0].startswith("49 of 264 failures to review, 46 with a suggestion.")
    assert f"{storm.description} may share a cause." in lines


def test_the_studies_show_every_verdict_and_the_review_settles_the_open_one():
    workspace = demo_fleet()
    cabinets, vessels = (each.body for each in saved_studies(workspace))
    before = assess_study(workspace, cabinets, LAST_DAY)
    assert {each.verdict for each in before.configurations} == set(Verdict)
    assert before.cheapest.name == "Two shared spares"
    assert assess_study(workspace, vessels, LAST_DAY).cheapest.assumed_units == ("Antenna",)
    review.accept_suggestions(workspace, review.matching(workspace, QueueFilter(LAST_DAY)).selection)
    assert assess_study(workspace, cabinets, LAST_DAY).cheapest.name == "One shared spare"


def test_a_report_says_that_it_is_synthetic_and_which_rates_are_not_constant(demo):
    dossier = study_dossier(demo, saved_studies(demo)[0].body, LAST_DAY)
    assert "synthetic" in dossier.result.study.name
    caveats = " ".join(dossier.caveats)
    assert "FT-12 fan tray is rising" in caveats
    assert "PS-480 power supply is falling" in caveats


def test_each_studys_customer_has_had_downtime_outside_the_suppliers_control(demo):
    for saved in saved_studies(demo):
        result = assess_study(demo, saved.body, LAST_DAY)
        to_date = assess_achieved(demo, result, customer=saved.body.customer).to_date
        assert 0 < to_date.supplier.hours < to_date.all_causes.hours


def test_a_study_file_runs_beside_the_downloaded_logs(tmp_path):
    with ZipFile(io.BytesIO(examples.demo_archive(LAST_DAY))) as archive:
        archive.extractall(tmp_path)
    loaded = load_study(tmp_path / "metro-rail.toml")
    assert assess_study(loaded.workspace, loaded.study, LAST_DAY).cheapest.name == "Two shared spares"


def test_an_example_keeps_its_changes_until_it_is_reset():
    workspace = examples.open_example("case study")
    assert workspace_names() == ["Case study"]
    delete_study(workspace, *saved_studies(workspace))
    assert not saved_studies(examples.open_example("case study"))
    (saved,) = saved_studies(examples.reset_example("case study"))
    assert assess_study(workspace, saved.body).cheapest.name == "2"


def test_an_interrupted_build_leaves_nothing_behind(home, monkeypatch):
    def interrupt(workspace):
        raise KeyboardInterrupt

    monkeypatch.setattr(examples.parts, "add_example", interrupt)
    with pytest.raises(KeyboardInterrupt):
        examples.open_example("demo fleet")
    assert not list(home.iterdir())


def test_an_unknown_example_is_refused():
    with pytest.raises(InputError, match="case study, demo fleet"):
        examples.open_example("other")
