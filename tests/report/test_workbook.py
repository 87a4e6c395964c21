"""LibreOffice recalculates each workbook from its formulas alone, and must reach fieldrel's own figures."""

import re
import subprocess
from dataclasses import replace
from io import BytesIO

import pytest
from openpyxl import load_workbook

from reliability.analysis.logs.files import load_logs
from reliability.analysis.questions.what_if import with_more
from reliability.analysis.reports.dossier import study_dossier
from reliability.analysis.studies.availability import assess
from reliability.domain.reports import Cover
from reliability.domain.study import Study
from reliability.report.workbook import study_workbook
from tests.report.studies import CARD, block, workbook_source
from tests.support import NEW_YEAR, csv, program

MTTR = ("Summary", "Mean time to repair (MTTR), hours", 1)


@pytest.fixture(scope="module")
def extreme():
    """A group of 1,000, 50,000 failures, 1e-30, a rate of zero, and names that look like formulas."""
    workspace = load_logs(csv("product,hours,failures\n=1+1,1000000000,50000\n@Quiet,250000,0"))
    study = Study.checked(
        name="=SUM(A1)",
        target=0.999999999999,
        mttr_hours=0.2,
        systems={"+Busy": {"=1+1": 1}, "Calm": {"@Quiet": 1}, "Ideal": {"Wire": 1}},
        units={"Wire": {"rate_per_million_hours": 0}},
        configurations=[
            {"name": "=2+2", "blocks": [block("+Busy", 1, 4)]},
            {"name": "1 of 6", "blocks": [block("+Busy", 1, 6, count=3)]},
            {"name": "Huge", "blocks": [block("+Busy", 995, 1000)]},
            {"name": "Huge and cold", "blocks": [block("+Busy", 295, 300, standby=True, crews=2)]},
            {
                "name": "Never failed",
                "blocks": [block("Calm", 1, 3, crews=1), block("Ideal", 1, 1, standby=True)],
            },
        ],
    )
    return study_dossier(workspace, study, NEW_YEAR, cover=Cover(remarks="{=1+1}\n=HYPERLINK(1)"))


@pytest.fixture(scope="module")
def books(published, awkward, extreme):
    return {
        "published": study_workbook(published),
        "awkward": study_workbook(awkward),
        "extreme": study_workbook(extreme),
    }


@pytest.fixture(scope="module")
def recalculated(books, tmp_path_factory):
    edits = {
        **{name: (name, {}) for name in books},
        "slow repairs": ("published", {MTTR: 100}),
        "hopeless": ("published", {MTTR: 5000}),
        "more failures": ("published", {("Evidence", "Unit 3", 2): 5}),
        "another spare": ("published", {("Layouts", "1", 4): 23}),
        "disputed": (
            "awkward",
            {
                ("Summary", "Count the excluded failures too", 1): "yes",
                ("Summary", "Confidence", 1): 0.99,
                ("Summary", "The target is for each", 1): "product",
                ("Evidence", CARD, 1): 1e6,
                ("Evidence", "Οθόνη αφής (assumed rate)", 3): 40,
            },
        ),
    }
    folder = tmp_path_factory.mktemp("books")
    for name, (source, cells) in edits.items():
        # Saving with openpyxl drops every stored result, which LibreOffice would otherwise keep.
        book = load_workbook(BytesIO(books[source]))
        for (sheet, label, column), value in cells.items():
            row_of(book[sheet], label)[column].value = value
        book.save(folder / f"{name}.xlsx")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    convert = ["--headless", "--convert-to", "xlsx", "--outdir", folder / "out", *folder.glob("*.xlsx")]
    subprocess.run([program("soffice", "libreoffice"), profile, *convert], check=True, capture_output=True)
    return {name: load_workbook(folder / "out" / f"{name}.xlsx", data_only=True) for name in edits}


def row_of(sheet, label):
    return next(row for row in sheet.iter_rows() if row[0].value == label)


def assert_agrees(book, result):
    for option in result.configurations:
        _, verdict, installed, _, _, *figures = (
            cell.value for cell in row_of(book["Summary"], option.name)[:9]
        )
        assert (verdict, installed) == (option.verdict, option.installed)
        expected = (
            option.observed_unavailability,
            option.unavailability,
            option.conservative_unavailability,
            option.allowed_unavailability,
        )
        assert figures == pytest.approx(expected, rel=1e-8, abs=0)
    recommended = row_of(book["Summary"], "Recommended configuration")[1].value
    assert recommended == (result.cheapest.name if result.cheapest else "None is met")


@pytest.mark.parametrize("name", ["published", "awkward", "extreme"])
def test_formulas_give_the_products_own_figures(name, recalculated, request):
    assert_agrees(recalculated[name], request.getfixturevalue(name).result)
    assert row_of(recalculated[name]["Summary"], "Its figures are")[1].value == "as reported"


@pytest.mark.parametrize("name", ["published", "awkward", "extreme"])
def test_every_stored_value_is_what_its_formula_gives(name, books, recalculated):
    for sheet in load_workbook(BytesIO(books[name]), data_only=True):
        again = recalculated[name][sheet.title]
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.value):
            wanted = pytest.approx(cell.value, rel=1e-7, abs=0) if cell.data_type == "n" else cell.value
            assert again[cell.coordinate].value == wanted, (sheet.title, cell.coordinate)


def test_published_values(recalculated):
    book = recalculated["published"]
    units = [
        row for row in book["Evidence"].iter_rows(values_only=True) if row[6] and row[0].startswith("Unit ")
    ]
    assert [row[6] for row in units] == [73830, 29153, 47338]
    assert row_of(book["Systems"], "Conservative rate")[1].value == pytest.approx(34.9964, abs=1e-4)
    assert row_of(book["Summary"], "2")[6].value == pytest.approx(4.454298e-5, rel=1e-6)


def test_a_tiny_unavailability_survives_and_is_not_shown_as_an_availability_of_one(recalculated):
    row = row_of(recalculated["extreme"]["Summary"], "=2+2")
    assert row[6].value == pytest.approx(1e-20, rel=1e-4, abs=0)
    assert row[3].value == 0.9999999999


@pytest.mark.parametrize(
    ("name", "mttr", "any_met"), [("slow repairs", 100, True), ("hopeless", 5000, False)]
)
def test_changing_mttr_moves_the_recommendation(name, mttr, any_met, published, recalculated):
    result = published.what_if(
        mttr_hours=mttr, target=0.999, confidence=0.9, more_failures={}, count_excluded=False
    )
    assert bool(result.cheapest) == any_met
    assert result["2"].verdict != "met"
    assert_agrees(recalculated[name], result)
    assert row_of(recalculated[name]["Summary"], "Its figures are")[1].value.startswith("changed")


def test_changing_a_failure_count(published, recalculated):
    result = assess(published.result.study, with_more(published.result.evidence, failures={"Unit 3": 5}))
    assert result["2"].verdict == "not proven"
    assert_agrees(recalculated["more failures"], result)


def test_changing_a_layout(published, recalculated):
    study = published.result.study
    first, *others = study.configurations
    larger = first.changed(blocks=[block("Switch", 20, 23)])
    result = assess(study.changed(configurations=[larger, *others]), published.result.evidence)
    assert result.cheapest.name == "2"
    assert_agrees(recalculated["another spare"], result)


def test_changing_pooled_evidence_assumed_rates_and_the_terms_together(awkward, recalculated):
    study, evidence = awkward.result.study, awkward.result.evidence
    units = study.units | {"Οθόνη αφής": {"rate_per_million_hours": 40}}
    products = tuple(
        replace(tally, relevant=tally.failures, hours=1e6 if tally.name == CARD else tally.hours)
        for tally in evidence.products
    )
    changed = study.changed(confidence=0.99, target_per="product", units=units)
    result = assess(changed, replace(evidence, products=products))
    options = zip(result.configurations, awkward.result.configurations, strict=True)
    result = replace(result, configurations=tuple(replace(new, cost=old.cost) for new, old in options))
    assert_agrees(recalculated["disputed"], result)


def test_text_that_looks_like_a_formula_stays_text(books):
    book = load_workbook(BytesIO(books["extreme"]))
    kinds = {cell.value: cell.data_type for sheet in book for row in sheet.iter_rows() for cell in row}
    assert [kinds[text] for text in ("=1+1", "=2+2", "+Busy", "{=1+1}", "=HYPERLINK(1)")] == ["s"] * 5


def test_formulas_use_only_functions_of_excel_2010_and_nothing_is_hidden(books):
    source = workbook_source(books["awkward"])
    used = set(re.findall(r"([A-Za-z_.]+)\(", " ".join(re.findall("<f>(.*?)</f>", source))))
    assert used == {
        *("ABS", "COUNT", "EXP", "IF", "INDEX", "LN", "MATCH", "MAX", "MIN", "ROUND", "ROUNDDOWN", "ROUNDUP"),
        *("SUM", "SUMPRODUCT", "_xlfn.BETA.DIST", "_xlfn.CHISQ.INV", "_xlfn.GAMMA.INV"),
    }
    assert "hidden" not in source


def test_every_number_that_is_not_a_formula_looks_like_an_input_or_a_fixed_value(books):
    book = load_workbook(BytesIO(books["awkward"]))
    legend = {row[4].value: row[4].fill.fgColor.rgb for row in book["Summary"].iter_rows(max_row=14)}
    numbers = [
        cell
        for sheet in book
        for row in sheet.iter_rows()
        for cell in row
        if type(cell.value) in (int, float)
    ]
    assert {cell.fill.fgColor.rgb for cell in numbers} == {
        legend["Input: change it"],
        legend["Fixed value: does not change"],
    }
