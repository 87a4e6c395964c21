import pickle
from datetime import date
from io import BytesIO

import pytest
from pypdf import PdfReader

from reliability.analysis.reports.confidentiality import Screen
from reliability.analysis.reports.dossier import study_dossier
from reliability.analysis.reports.service_review import ReviewTerms, service_review
from reliability.analysis.studies.availability import assess_study
from reliability.analysis.workspaces import Workspace
from reliability.domain.reports import Cover
from reliability.domain.scope import Scope
from reliability.report.documents import review_pdf, study_pdf
from reliability.report.workbook import study_workbook
from reliability.store.report_rows import failure_records
from tests.report.studies import SECRETS, block, leaks, pdf_pages, pdf_text, two_customers, workbook_source
from tests.support import NEW_YEAR

COVER = Cover(number="Zephyr Mining 2", remarks="Better than ZX-9002 at zephyr-mining ltd.")


@pytest.fixture(scope="module")
def fleet():
    workspace = Workspace()
    return workspace, two_customers(workspace)


def pdf_source(content):
    """The words on the pages, and every object behind them: properties, bookmarks and tags."""
    reader = PdfReader(BytesIO(content))
    objects = (reader.get_object(number) for number in range(1, reader.trailer["/Size"]))
    described = (
        str(each.get(key)) for each in objects if isinstance(each, dict) for key in ("/Alt", "/T", "/Title")
    )
    return " ".join(
        (pdf_text(content), str(reader.metadata), reader.xmp_metadata.stream.get_data().decode(), *described)
    )


def test_another_customer_and_the_costs_are_in_no_output(fleet):
    dossier = study_dossier(*fleet, NEW_YEAR, cover=COVER)
    assert leaks(repr(dossier)) == []
    assert b"Zephyr" not in pickle.dumps(dossier)
    assert leaks(pdf_source(study_pdf(dossier))) == []
    assert leaks(workbook_source(study_workbook(dossier))) == []
    assert dossier.has_masked_names


def test_a_service_review_holds_nothing_of_another_customer(fleet):
    workspace, study = fleet
    review = service_review(
        workspace, ReviewTerms("Aster Works", date(2024, 1, 1), NEW_YEAR, study=study), cover=COVER
    )
    assert leaks(repr(review)) == []
    assert leaks(pdf_source(review_pdf(review))) == []


def test_an_internal_copy_has_it_all_and_says_so_on_every_page(fleet):
    dossier = study_dossier(*fleet, NEW_YEAR, internal=True)
    content = study_pdf(dossier)
    # The other study's name is in no report, and a system's price only as part of a configuration's.
    assert set(SECRETS) - set(leaks(pdf_text(content))) == {"Tender", "4321", "8642"}
    assert all("INTERNAL COPY" in page for page in pdf_pages(content))
    assert {"Zephyr", "8642", "lorry"} <= set(leaks(workbook_source(study_workbook(dossier))))


def test_every_exclusion_is_listed_and_only_the_customers_own_in_full(fleet):
    own, *others = study_dossier(*fleet, NEW_YEAR).exclusions
    assert (own.serial, own.reference) == ("AB-1001", "RMA-11")
    assert own.description == "Cracked like [serial] at [customer 1]; repair [amount]"
    assert [(each.product, str(each.day), each.category, each.withheld) for each in others] == [
        ("Pump", "2024-04-06", "No fault found", True),
        ("Pump", "2024-05-07", "Accidental damage", True),
        ("Pump", "2024-12-09", "Adjustment", True),
    ]


def test_the_readers_own_text_is_left_out_where_it_cannot_be_masked(logs):
    said = [
        "Swapped for ZEB777/ZEB778",
        "As at BP",
        "Zebedee had it too",
        "Dropped, our cost 4321.50",
        "Dropped 2 m",
    ]
    workspace = logs(
        "serial,delivered,customer\nA1,2024-01-01,Aster\n"
        "ZEB777,2024-01-01,Zebedee Mining Ltd\nB1,2024-01-01,BP",
        "serial,failed,description\n" + "\n".join(f'A1,2024-02-01,"{text}"' for text in said),
    )
    shown = Screen(workspace, "Aster", internal=False).failures(failure_records(workspace, Scope(NEW_YEAR)))
    assert [each.description for each in shown] == ["Swapped for [serial]", "", "", "", "Dropped 2 m"]


def test_a_study_with_no_customer_sees_nobody(fleet):
    workspace, study = fleet
    dossier = study_dossier(workspace, study.changed(customer=""), NEW_YEAR)
    assert len(dossier.exclusions) == 4
    assert leaks(repr(dossier)) == []
    assert not any(text in repr(dossier) for text in ("Aster", "AB-1001", "RMA-11", "Cracked"))


def test_data_problems_are_counted_without_their_text(fleet):
    dossier = study_dossier(*fleet, NEW_YEAR)
    counts = {doubt.topic: doubt.count for doubt in dossier.doubts}
    assert counts["Rows that could not be read"] == 1
    assert counts["Serial numbers and product names"] == 1
    assert dossier.problems == ()


def test_hiding_the_costs_changes_neither_figures_nor_recommendation(fleet):
    workspace, study = fleet
    study = study.changed(
        costs={"systems": {"Skid": 1}, "per_group": 100},
        configurations=[
            {"name": "Fewer systems", "blocks": [block("Skid", 1, 3, count=2)]},
            {"name": "Fewer groups", "blocks": [block("Skid", 2, 7)]},
        ],
    )
    whole, shown = assess_study(workspace, study, NEW_YEAR), study_dossier(workspace, study, NEW_YEAR).result
    assert whole.cheapest.name == shown.cheapest.name == "Fewer groups"
    assert [each.cost for each in shown.configurations] == [2, 1]
    for ours, theirs in zip(whole.configurations, shown.configurations, strict=True):
        assert ours.conservative_unavailability == theirs.conservative_unavailability


@pytest.mark.parametrize(
    ("customer", "text", "shown"),
    [
        ("Aster Works", "Aster Works, not ZEPHYR  mining LTD.", "Aster Works, not [customer 1]."),
        ("Aster Works", "Zephyr_Mining and Quarry Group", "[customer 1] and [customer 2]"),
        ("Aster Works", "Zephyr Miningtown, AB-1001, zx-9001.", "Zephyr Miningtown, AB-1001, [serial]."),
        ("Aster Works North", "Aster Works North or Aster Works", "Aster Works North or [customer 1]"),
        ("Zephyr Mining", "Zephyr Mining", "Zephyr Mining"),
        ("Zephyr Mining", "Zephyr Mining Ltd", "Zephyr Mining Ltd"),
    ],
)
def test_names_and_serials_in_text(fleet, customer, text, shown):
    assert Screen(fleet[0], customer, internal=False).prose([text]) == {text: shown}
