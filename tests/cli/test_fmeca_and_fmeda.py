"""The two commands, on sheets as people really keep them."""

import textwrap

import pytest
import xlsxwriter


@pytest.fixture
def sheet(tmp_path):
    def write(text):
        path = tmp_path / "sheet.csv"
        path.write_text(textwrap.dedent(text).lstrip("\n"), encoding="utf-8")
        return path

    return write


def column(result, name):
    return [row[name] for row in result["rows"]]


def said(result, row):
    return " ".join(problem["message"] for problem in result["problems"] if problem["row"] == row)


def test_rpn_and_criticality(run_json, run, sheet):
    file = sheet("""
        item,mode,severity,occurrence,detection,rate_per_million_hours,mode_ratio,effect_probability,mission_hours
        Pump,Leak,8,7,5,617,0.35,0.75,5.28
        Pump,Seized,8,5,4,617,0.65,,
    """)
    result = run_json("fmeca", file)
    assert column(result, "rpn") == [280, 160]
    assert column(result, "criticality") == [pytest.approx(8.55162e-4), None]
    assert result["problems"] == []
    printed = run("fmeca", file, "--mission-hours", 10).stdout
    assert "The highest RPN is 280, for Pump: Leak." in printed
    assert "0.00401" in printed


def test_a_workbook_as_engineers_keep_it(run_json, tmp_path):
    path = tmp_path / "design.xlsx"
    with xlsxwriter.Workbook(path) as book:
        key = book.add_worksheet("Key")
        for number, cells in enumerate(
            [("Effect", "Severity", "Occurrence", "Detection"), ("None", 1, 1, 1)]
        ):
            key.write_row(number, 0, cells)
        form = book.add_worksheet("DFMEA")
        form.merge_range("A1:H1", "Potential failure mode and effects analysis")
        form.write_row("A2", ("Item:", "Door", None, "Revision:", "C"))
        headers = "Item /\nFunction|Potential\nFailure Mode|Potential Effect(s)\nof Failure|SEV\n(1-6)|Class|"
        headers += "Potential Cause(s)/\nMechanism(s) of Failure|OCC|DET|RPN|"
        headers += "Recommended\nAction(s)|SEV\n(1-6)|OCC|DET|RPN"
        form.write_row("A4", headers.split("|"))
        form.merge_range("A5:A6", "Hinge")
        form.write_row(
            "B5", ("Cracks", "Door sags", 6, "CC", "Fatigue", 3, 2, 36, "Thicker pin", 6, 1, 2, 12)
        )
        form.write_row("F6", ("Corrosion", 2, 4, 50))
        form.write_row("B7", ("Squeaks", "Noise", 2, None, "Dry", 5, 1, 10))
        for number in range(8, 30):
            form.write_formula(f"I{number}", f"=D{number}*G{number}*H{number}", None, 0)

    result = run_json("fmeca", path)
    assert [(row["row"], row["item"], row["mode"], row["rpn"]) for row in result["rows"]] == [
        (5, "Hinge", "Cracks", 36),
        (6, "Hinge", "Cracks", 48),
        (7, "Hinge", "Squeaks", 10),
    ]
    assert column(result, "rpn_after") == [12, None, None]
    assert result["scales"]["severity"] == "1 to 6"
    assert "further cause" in said(result, 6)
    assert "The file's RPN is not" in said(result, 6)
    assert "blank item" in said(result, 7)


def test_other_scales_are_named_and_never_guessed(run_json, sheet):
    file = sheet("""
        Component,Failure mode,Severity,Occurrence,Detection
        Valve,Jammed open,Critical,B,80
        ,Jammed shut,Minor,E,15
    """)
    result = run_json("fmeca", file)
    assert column(result, "rpn") == [None, None]
    assert "Severity is “Critical”, which is not on the scale 1 to 10." in said(result, 2)
    assert "--occurrence-scale" in said(result, None)
    stated = ("--scale", "1-100", "--severity-scale", "Minor,Major,Critical", "--occurrence-scale", "E-A")
    assert column(run_json("fmeca", file, *stated), "rpn") == [3 * 4 * 80, 1 * 1 * 15]


def test_a_bad_cell_costs_no_row_and_takes_no_default(run_json, sheet):
    result = run_json(
        "fmeca",
        sheet("""
            item,mode,severity,occurrence,detection,rate_per_million_hours,effect_probability,mission_hours,due
            Pump,Leak,8,7,5,-3,,10,
            Fan,Stops,8,7,5,3,TBD,10,Q3
            Fuse,,8,7,5,3,,10,
            COOLING,,,,,,,,
        """),
    )
    assert column(result, "rpn") == [280] * 3
    assert column(result, "criticality") == [None, None, pytest.approx(3e-5)]
    assert "can't be negative" in said(result, 2)
    assert said(result, 3).count("“TBD”") == 1
    assert "no failure mode" in said(result, 4)
    assert "heading" in said(result, 5)


def test_a_rate_in_fit_is_converted_and_continues_down_its_item(run_json, sheet):
    file = sheet("""
        Item;Failure mode;Failure rate (FIT);Mode ratio;Mission time
        Spring;Settle;200;30;1000
        ;Break;;70;
    """)
    assert column(run_json("fmeca", file), "criticality") == pytest.approx([6e-5, 1.4e-4])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("fmeca", "--scale", "ten"), "“ten” is not a scale"),
        (("fmeca", "--mission-hours", "-1"), "mission_hours is -1"),
        (("fmeda",), "has no column for “fit”"),
    ],
)
def test_refusals(run, sheet, arguments, message):
    result = run(*arguments, sheet("item,mode\nPump,Leak\n"))
    assert result.exit_code == 2
    assert message in result.stderr


def test_fmeda_rates_by_class(run_json, sheet):
    file = sheet("""
        component,fit,mode,mode_ratio,effect,quantity,coverage
        Spring,200,Settle,0.3,safe,2,50%
        ,,Break,0.7,Dangerous,,0.9
        Label,50,Fades,1,none,,
    """)
    result = run_json("fmeda", file)
    classes = ("safe_detected", "safe_undetected", "dangerous_detected", "dangerous_undetected", "no_effect")
    assert [result[name] for name in classes] == pytest.approx([60, 60, 252, 28, 50])
    assert (result["safe_failure_fraction"], result["diagnostic_coverage"]) == pytest.approx((0.93, 0.9))
    assert (result["contributors"][0]["row"], result["pfd"]) == (3, None)
    assert "taken from the row above" in said(result, 3)


def test_fmeda_probability_of_failure_on_demand(run_json, run, sheet):
    file = sheet("component,fit,mode,mode_ratio,effect,coverage\nValve,2500,Sticks,1,dangerous,0.6\n")
    result = run_json("fmeda", file, "--voting", "1oo2")
    assert (result["pfd"], result["sil"]) == (pytest.approx(4.6178e-4, rel=2e-5), 3)
    printed = run("fmeda", file, "--proof-test-hours", 175_200)
    assert "SIL 1 band" in printed.stdout
    assert "Above 0.1" in printed.stderr


def test_fmeda_does_not_fill_an_unreadable_rate_from_above(run_json, sheet):
    file = sheet(
        "component,fit,mode,mode_ratio,effect\nValve,100,Sticks,0.5,dangerous\nValve,ask,Leaks,0.4,safe\n"
    )
    result = run_json("fmeda", file)
    assert (result["dangerous_undetected"], result["safe_undetected"]) == (50, 0)
    assert "“ask”" in said(result, 3)
    assert "add up to" in said(result, 2)
