import subprocess
from datetime import date
from io import BytesIO

import openpyxl
import pytest

from reliability.analysis.fmeca import load_fmeca
from reliability.analysis.fmeca.assessment import assess_fmeca
from reliability.analysis.fmeda import load_fmeda
from reliability.analysis.fmeda.assessment import assess_fmeda
from reliability.domain.fmeca import FmecaRow, FmecaSettings, Zone
from reliability.domain.fmeca_table import FMECA_COLUMNS
from reliability.domain.fmeda import FmedaRow, FmedaSettings
from reliability.domain.tables import Upload
from reliability.report.worksheets.fmeca import fmeca_workbook
from reliability.report.worksheets.fmeda import fmeda_workbook
from tests.support import program

TODAY = date(2025, 6, 1)

FMECA = assess_fmeca(
    FmecaSettings(
        name="Pump & «motor»",
        product="Pump",
        occurrence_scale="E-A",
        severity_classes=("3", "6", "9"),
        zones=[[Zone.ALARP] * 5] * 4,
        mission_hours=100,
    ),
    [
        FmecaRow(
            **{column.name: f"Some {column.label}" for column in FMECA_COLUMNS if column.type == "text"}
            | {"status": "Open", "reference": "007", "cause": "=1+1", "comments": "Two\nlines"},
            severity="8",
            occurrence="B",
            detection="5",
            occurrence_after="D",
            rate_per_million_hours=1.234,
            mode_ratio=1,
            effect_probability=0.125,
            mission_hours=5.28,
            due=date(2025, 2, 3),
            extra={"Site": "North"},
        ),
        FmecaRow(item="Fan", mode="Stops", severity="11", rate_per_million_hours=-1),
        FmecaRow(mode="Rattles", extra={"Unread: Due": "Q3"}),
    ],
)
FMEDA = assess_fmeda(
    FmedaSettings(name="Valve", safe_state="It closes"),
    [
        FmedaRow(
            component="Spring",
            quantity=2,
            fit=200,
            mode="Settle",
            mode_ratio=0.3,
            effect="safe",
            coverage=0.5,
        ),
        FmedaRow(
            component="Spring",
            quantity=2,
            fit=200,
            mode="Break",
            mode_ratio=0.7,
            effect="dangerous",
            coverage=0.9,
        ),
        FmedaRow(
            component="Label", fit=50, mode="Fades", mode_ratio=1, effect="none", source_key='["", "a", "b"]'
        ),
        FmedaRow(component="Pin", fit=12, mode="Shears", mode_ratio=1),
    ],
)


def values(content, name):
    sheet = openpyxl.load_workbook(BytesIO(content), data_only=True)[name]
    return [[cell for cell in row if cell is not None] for row in sheet.values]


@pytest.mark.parametrize(
    ("original", "write", "load"), [(FMECA, fmeca_workbook, load_fmeca), (FMEDA, fmeda_workbook, load_fmeda)]
)
def test_a_workbook_reads_back_as_it_was_faults_and_all(original, write, load):
    read, problems = load(Upload("export.xlsx", write(original, TODAY)))
    assert read.settings == original.settings
    assert [row.changed(number=0) for row in read.rows] == list(original.rows)
    assert [each.message for each in problems] == [each.message for each in original.problems]


def test_the_customer_sees_the_finding_the_actions_and_the_open_points():
    content = fmeca_workbook(FMECA, TODAY)
    book = openpyxl.load_workbook(BytesIO(content))
    assert book.sheetnames == ["Summary", "FMECA", "Actions", "Item criticality", "Key"]
    summary = values(content, "Summary")
    assert [FMECA.sentence] in summary
    assert ["Row 6 (Fan: Stops): Severity is “11”, which is not on the scale 1 to 10."] in summary
    assert values(content, "Actions")[4][5:] == ["Overdue", "Some Action taken", 160, 80, 0.5]
    assert not any(cell.data_type == "f" for row in book["FMECA"] for cell in row)


def test_the_formulas_give_the_same_figures_in_a_spreadsheet(tmp_path):
    office = program("soffice", "libreoffice")
    ranked = assess_fmeca(
        FmecaSettings(name="Pump"),
        [FmecaRow(item="Pump", mode="Leak", severity="8", occurrence="7", detection="5")],
    )
    for name, content in (
        ("a.xlsx", fmeca_workbook(ranked, TODAY)),
        ("b.xlsx", fmeda_workbook(FMEDA, TODAY)),
    ):
        # openpyxl drops the stored results, so they have to be worked out again.
        openpyxl.load_workbook(BytesIO(content)).save(tmp_path / name)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    convert = [office, profile, "--headless", "--convert-to", "xlsx", "--outdir", "out", "a.xlsx", "b.xlsx"]
    subprocess.run(convert, cwd=tmp_path, check=True, capture_output=True)
    assert values((tmp_path / "out/a.xlsx").read_bytes(), "FMECA")[4][2:6] == [8, 7, 5, 280]
    totals = [row[1] for row in values((tmp_path / "out/b.xlsx").read_bytes(), "Summary") if len(row) == 2][
        1:
    ]
    assert totals == pytest.approx([60, 60, 252, 40, 50, 372 / 412, 252 / 292])
