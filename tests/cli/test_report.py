import pytest

from tests.report.studies import pdf_pages, workbook_source
from tests.support import CASE_STUDY


def test_it_writes_a_pdf(run, tmp_path):
    path = tmp_path / "Report.PDF"
    result = run("report", CASE_STUDY, "--output", path, "--company", "Example Ltd", "--paper", "letter")
    assert result.exit_code == 0
    assert "21 systems meet 0.999" in result.stdout
    assert "Example Ltd" in pdf_pages(path.read_bytes())[0]


def test_it_writes_a_workbook_with_the_options_given(run_json, tmp_path):
    path = tmp_path / "report.xlsx"
    options = ("--as-of", "2025-01-01", "--confidence", "0.95", "--number", "Q-17", "--internal")
    assert run_json("report", CASE_STUDY, "--output", path, *options) == {
        "output": str(path),
        "as_of": "2025-01-01",
        "verdict": "met",
        "cheapest": "2",
        "problems": [],
    }
    source = workbook_source(path.read_bytes())
    assert all(text in source for text in ("at 95% confidence", "Q-17", "Internal copy"))


@pytest.mark.parametrize(
    ("name", "options", "reason"),
    [
        ("report.docx", (), "must end in .pdf or .xlsx"),
        ("missing/report.xlsx", (), "can't be written"),
        ("report.pdf", ("--logo", CASE_STUDY), "study.toml can't be read as a picture"),
        ("report.pdf", ("--number", "9" * 41), "number is"),
    ],
)
def test_refusals_write_nothing(run, tmp_path, name, options, reason):
    result = run("report", CASE_STUDY, "--output", tmp_path / name, *options)
    assert result.exit_code == 2
    assert reason in result.stderr
    assert not (tmp_path / name).exists()
