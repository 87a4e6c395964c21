import pytest

from tests.support import ROOT

EXAMPLES = ROOT / "data" / "parts"


def test_parts_gives_every_rollup(run_json):
    result = run_json("parts", EXAMPLES / "nprd-95-examples.csv")
    mechanical = {
        (each["summary"], each["quality"], each["environment"]): (each["rate"], each["upper_bound"])
        for each in result["rollups"]
        if each["description"] == "Actuator, Mechanical"
    }
    assert mechanical[True, None, None] == (pytest.approx(25.8092, rel=1e-3), False)
    assert mechanical[False, None, None] == (pytest.approx(5.5413, rel=1e-3), False)
    assert mechanical[False, "Mil", "AIF"] == (pytest.approx(2.8699, rel=1e-3), True)
    assert result["problems"] == []


def test_parts_prints_what_a_search_finds(run):
    printed = run("parts", EXAMPLES / "nprd-95-examples.csv", "--search", "169252").stdout
    assert "< 2.8694" in printed
    assert "Linear" not in printed


def test_parts_reads_the_handbooks_own_headers(run_json, tmp_path):
    file = tmp_path / "handbook.csv"
    file.write_text(
        "Part Description,Qual Lev,App Env,Data Source,Total Failed,Operating Hours (E6)\n"
        "Motor,Mil,AU,16953-000,359,0.7890\n",
        encoding="utf-8",
    )
    last = run_json("parts", file)["rollups"][-1]
    assert (last["quality"], last["environment"], last["rate"]) == ("Mil", "AU", pytest.approx(359 / 0.789))


def test_modes_gives_raw_and_normalised_shares(run, run_json):
    (actuator,) = run_json("modes", EXAMPLES / "fmd-2013-example.csv")["parts"]
    modes = {
        each["mode"]: (each["quantity"], each["share"], each["normalised_share"])
        for each in actuator["modes"]
    }
    assert modes["Spurious position change"] == (7, 7 / 33, 7 / 16)
    assert modes["Inoperative"] == (1, 1 / 33, None)
    assert modes["No output"] == (None, None, None)
    assert "43.8% of the 16 failures" in run("modes", EXAMPLES / "fmd-2013-example.csv").stdout


def test_modes_reports_bad_rows_and_rescaling(run_json, tmp_path):
    file = tmp_path / "modes.csv"
    file.write_text("part,mode,percent\nRelay,Open,60\nRelay,Short,-5\nRelay,Arc,20\n", encoding="utf-8")
    assert [problem["row"] for problem in run_json("modes", file)["problems"]] == [3, 2]


@pytest.mark.parametrize("command", ["parts", "modes"])
def test_another_kind_of_file_is_refused(run, command):
    result = run(command, ROOT / "data" / "case-study" / "service.csv")
    assert result.exit_code == 2
    assert "service.csv" in result.stderr
