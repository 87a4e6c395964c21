import re
from dataclasses import replace
from io import BytesIO

import pytest
from PIL import Image
from pypdf import PdfReader

from reliability.analysis.logs.files import load_logs
from reliability.analysis.reports.dossier import study_dossier
from reliability.analysis.reports.imprint import checked_logo
from reliability.analysis.review import accept_suggestions, matching
from reliability.analysis.studies.saved import load_study
from reliability.domain.errors import InputError
from reliability.domain.reports import Cover, Letterhead
from reliability.domain.review import QueueFilter
from reliability.domain.study import Study
from reliability.domain.tables import Upload
from reliability.report.documents import study_pdf
from tests.report.studies import CARD, OWN_CUSTOMER, SUPPLY, block, pdf_pages, pdf_text
from tests.support import CASE_STUDY, NEW_YEAR, csv


@pytest.fixture(scope="module")
def published_pdf(published):
    return study_pdf(published)


@pytest.fixture(scope="module")
def awkward_pdf(awkward):
    return study_pdf(awkward)


def picture(size, kind="JPEG", **properties):
    file = BytesIO()
    Image.new("RGB", size, "navy").save(file, kind, **properties)
    return Upload("logo.jpg", file.getvalue())


def fonts(content):
    pages = PdfReader(BytesIO(content)).pages
    used = (font.get_object() for page in pages for font in page["/Resources"]["/Font"].values())
    return {re.split("[+-]", font["/BaseFont"])[1] for font in used}


def test_page_one_stands_alone(published_pdf):
    first, *others = pdf_pages(published_pdf)
    assert "An availability of 0.999" in first
    assert "21 systems meet 0.999. Expect about 23 minutes of downtime a year" in first
    assert "Configuration “2” has 21 systems" in first
    assert "That is the 20 needed and 1 spare" in first
    assert "HOURS COUNTED TO" in first
    assert "Target 0.999" in first
    assert f"Page 1 of {len(others) + 1}" in first


def test_sections_come_in_order(published_pdf):
    assert [
        each.title.split(maxsplit=1)[1]
        for each in PdfReader(BytesIO(published_pdf)).outline
        if isinstance(each, dict)
    ] == [
        *(
            "Recommended configuration",
            "Comparison of configurations",
            "Outage risk",
            "How firm the verdict is",
        ),
        *("Field evidence", "Excluded failures", "Assumptions", "Open data problems", "Method", "Sign-off"),
    ]


def test_it_has_the_published_figures(published_pdf):
    text = pdf_text(published_pdf)
    for figure in ("73,830 h", "29,153 h", "47,338 h", "19.255", "34.996", "4.4543", "3.15%", "63.3 h"):
        assert figure in text


def test_the_printed_working_arrives_at_the_conservative_rate(published, awkward):
    for rates in (*published.featured.rates.values(), *awkward.featured.rates.values()):
        assert rates.fay_feuer.upper_limit == pytest.approx(rates.conservative, rel=1e-12)


def test_charts_are_vector_and_fonts_are_typsts_own(awkward_pdf):
    assert not any(page.images for page in PdfReader(BytesIO(awkward_pdf)).pages)
    assert fonts(awkward_pdf) == {"LibertinusSerif", "NewCMMath"}


def test_the_same_dossier_gives_the_same_bytes(published, published_pdf):
    assert study_pdf(published) == published_pdf


def test_an_awkward_study_keeps_page_one_whole_and_leaves_nothing_out(awkward, awkward_pdf):
    first, second, *_ = pdf_pages(awkward_pdf)
    assert "10 unreviewed failures counted as relevant. 1 unmatched failure" in first
    assert OWN_CUSTOMER in first
    assert "1 Recommended configuration" in second
    text = pdf_text(awkward_pdf)
    assert SUPPLY in text
    assert CARD in text
    assert all(option.name in text for option in awkward.result.configurations)
    days = {failure.day.isoformat() for failure in awkward.exclusions}
    assert len(days) == 500
    assert days <= set(re.findall(r"\d{4}-\d\d-\d\d", text))


@pytest.mark.parametrize(
    ("changes", "phrases"),
    [
        ({"mttr_hours": 100}, ("NOT PROVEN", "doesn't prove it yet", "CLOSEST CONFIGURATION")),
        ({"mttr_hours": 500}, ("MISSED", "21 systems miss 0.999 on the evidence so far")),
        ({"contract_mtbf": {"hours": 200_000}}, ("Switch misses an MTBF of 200,000 h",)),
        ({"search": {"outage_limit": 0.001}}, ("above the limit of 0.1%",)),
    ],
)
def test_bad_news_is_on_page_one(changes, phrases):
    loaded = load_study(CASE_STUDY)
    study = loaded.study.changed(configurations=loaded.study.configurations[1:2], **changes)
    first = pdf_pages(study_pdf(study_dossier(loaded.workspace, study, NEW_YEAR)))[0]
    for phrase in phrases:
        assert phrase.replace(" ", "") in first.replace(" ", "")


def test_a_customer_is_told_where_counts_and_reasons_come_from(published_pdf):
    workspace = load_logs(
        csv("product,serial,delivered,customer\nPump,P-1,2020-01-01,Aster\nPump,P-2,2020-01-01,Aster"),
        csv(
            """
            serial,failed,category,description
            P-1,2019-06-01,Part design,
            P-1,2021-06-01,Part design,
            P-2,2022-06-01,No fault found,
            P-2,2023-06-01,,Struck by lightning
            """,
            "failures.csv",
        ),
    )
    accept_suggestions(workspace, matching(workspace, QueueFilter(NEW_YEAR, search="lightning")).selection)
    study = Study.checked(
        name="Pumps",
        customer="Aster",
        target=0.999,
        mttr_hours=24,
        systems={"Skid": {"Pump": 1}},
        configurations=[{"name": "Pair", "blocks": [block("Skid", 1, 2)]}],
    )
    text = pdf_text(study_pdf(study_dossier(workspace, study, NEW_YEAR)))
    for phrase in (
        "The last logged failure was on 2023-06-01.",
        "The MTBF counts all 2 relevant failures. This test leaves out 1 ",
        "No fault found As recorded in the failure log.",
        "Classed in the supplier's review, from the log's description.",
    ):
        assert phrase in text
    for phrase in ("Accepted suggestion", "Best case", "too low", "1 of 2."):
        assert phrase not in text
    assert "Best case" in pdf_text(published_pdf)


def test_markup_comes_out_literally():
    markup = ('#read("x")', "=1+1", "*bold* _x_ $y$", "<b>&amp;", "a\\nb // c", "@label")
    workspace = load_logs(csv('product,hours,failures\n"#read(""x"")",90000,1'))
    study = Study.checked(
        name=markup[2],
        customer=markup[5],
        target=0.999,
        mttr_hours=24,
        systems={markup[3]: {markup[0]: 1}},
        configurations=[{"name": markup[1], "blocks": [block(markup[3], 1, 2, common_cause=0.1)]}],
    )
    cover = Cover(number=markup[0], remarks=f"{markup[4]}\r\nbell\x07 and\ttab")
    text = pdf_text(study_pdf(study_dossier(workspace, study, NEW_YEAR, cover=cover)))
    for each in (*markup, "bell and tab"):
        assert each in text


def test_the_longest_names_and_no_field_data_still_fit_page_one():
    long = "Wide Names Wrap " * 12
    units = {f"{number} {long}".strip(): {"rate_per_million_hours": 1} for number in range(9)}
    systems = {f"{number} {long}".strip(): dict.fromkeys(units, 1) for number in range(5)}
    study = Study.checked(
        name="W" * 200,
        customer=long * 5,
        target=0.999,
        mttr_hours=1,
        systems=systems,
        units=units,
        configurations=[
            {"name": f"{n} {long}", "blocks": [block(name, 1, 1) for name in systems]} for n in range(9)
        ],
    )
    head = Letterhead(company="M" * 120, paper="Letter", logo=checked_logo(picture((50, 400))))
    dossier = study_dossier(
        load_logs(csv("product,hours,failures\nX,1,0")), study, NEW_YEAR, head, Cover(number="N" * 40)
    )
    first, second, *_ = pdf_pages(study_pdf(dossier))
    assert "every failure rate in this study is assumed" in first
    assert "1 Recommended configuration" in second


def test_letterhead_cover_and_paper(published):
    head = Letterhead(company="Example Ltd", paper="Letter", logo=checked_logo(picture((4000, 1000))))
    cover = Cover(number="Q-17", author="The quality manager", remarks="First remark.\n\nSecond remark.")
    content = study_pdf(replace(published, imprint=replace(published.imprint, letterhead=head, cover=cover)))
    pages, first = pdf_pages(content), PdfReader(BytesIO(content)).pages[0]
    assert (first.mediabox.width, first.mediabox.height) == (612, 792)
    assert [each.image.size for each in first.images] == [(900, 225)]
    assert "Example Ltd" in pages[0]
    assert "First remark. Second remark." in pages[1]
    assert "The quality manager" in pages[-1]
    assert all("Document Q-17" in page and "Draft, not issued" in page for page in pages)


def test_a_logo_loses_its_properties_and_must_be_a_picture():
    assert b"Zephyr" not in checked_logo(picture((20, 20), comment=b"Drawn for Zephyr"))
    for content in (b"not a picture", picture((200, 200), "PNG").content[:80]):
        with pytest.raises(InputError, match=r"logo\.png can't be read as a picture"):
            checked_logo(Upload("logo.png", content))
