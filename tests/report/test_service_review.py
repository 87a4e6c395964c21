from datetime import date

import pytest

from reliability.analysis.reports import issues
from reliability.analysis.reports.service_review import ReviewTerms, quarter_start, service_review
from reliability.analysis.workspaces import Workspace
from reliability.domain.errors import InputError
from reliability.domain.reports import Cover, Letterhead
from reliability.report.documents import issue_review, review_pdf
from tests.report.studies import pdf_pages, pdf_text, two_customers
from tests.support import NEW_YEAR

OCTOBER = date(2024, 10, 1)


@pytest.fixture(scope="module")
def fleet():
    workspace = Workspace()
    return workspace, two_customers(workspace)


def test_the_period_and_the_record_to_date_count_only_the_customers_units(fleet):
    review = service_review(fleet[0], ReviewTerms("Aster Works", OCTOBER, NEW_YEAR))
    # Three pumps, for 92 days and for 1,827. The downtime is 30 + 2 hours, and 10 more before the period.
    for span, hours, excluded, down in ((review.period, 6624, 1, 32), (review.to_date, 131_544, 2, 42)):
        assert (span.total.hours, span.total.relevant, span.total.non_relevant) == (hours, 1, excluded)
        assert span.total.estimate.lower == pytest.approx(2 * hours / 7.779440)
        assert span.achieved.to_date.all_causes.unit_unavailability == pytest.approx(down / (hours + down))
    assert [str(failure.day) for failure in review.failures] == ["2024-11-20", "2024-12-09"]
    first, *rest = pdf_pages(review_pdf(review))
    assert "MTBF is 6,624 h, from 1 relevant failure" in first
    assert "0.99519" in first
    assert "Seal leaked" in " ".join(rest)


def test_a_missed_target_is_said_on_page_one(fleet):
    workspace, study = fleet
    single = study.changed(systems={"Skid": {"Pump": 1}}, units={}, configurations=study.configurations[:1])
    review = service_review(workspace, ReviewTerms("aster works", OCTOBER, NEW_YEAR, study=single))
    assert "which misses 0.9999" in pdf_pages(review_pdf(review))[0]


def test_a_period_before_any_service(fleet):
    review = service_review(fleet[0], ReviewTerms("Aster Works", date(2019, 1, 1), date(2019, 6, 1)))
    assert "No operating hours fall in this period" in pdf_text(review_pdf(review))


def test_reviews_are_issued_and_compared_too(fleet):
    workspace, _ = fleet
    first, second = (
        issue_review(workspace, ReviewTerms("Aster Works", quarter_start(day), day), Letterhead(), Cover())
        for day in (OCTOBER, NEW_YEAR)
    )
    assert second.label == "SR-0001 revision 2"
    assert second.fingerprint in pdf_text(issues.issued_file(workspace, second, "pdf"))
    assert issues.changes_between(workspace, first, second).sentence == (
        "Since the earlier report, one setting changed, the operating hours of one product changed and "
        "2 failures were added."
    )


def test_refusals(fleet):
    workspace, study = fleet
    for terms, reason in (
        (ReviewTerms("Nobody", OCTOBER, NEW_YEAR), "No delivery or failure has the customer “Nobody”"),
        (ReviewTerms("Aster Works", NEW_YEAR, OCTOBER), "after its last day"),
        (ReviewTerms("Zephyr Mining Ltd", OCTOBER, NEW_YEAR, study=study), "is not for Zephyr"),
    ):
        with pytest.raises(InputError, match=reason):
            service_review(workspace, terms)
