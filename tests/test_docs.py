"""The manual's examples run, its links lead somewhere, and nothing public is missing from it."""

import re
import shlex
import shutil
import tomllib

import click
import pytest

import reliability
from reliability.analysis.studies.saved import parse_study
from reliability.cli import cli
from reliability.domain.sharing import Sharing
from tests.support import ROOT

PAGES = {
    page.relative_to(ROOT).as_posix(): page.read_text(encoding="utf-8")
    for page in sorted([ROOT / "README.md", *(ROOT / "docs").rglob("*.md"), *(ROOT / "data").rglob("*.md")])
}
MANUAL = "\n".join(PAGES.values())


def blocks(language, text):
    return [body for kind, body in re.findall(r"^```(\w*)\n(.*?)^```", text, re.S | re.M) if kind == language]


@pytest.fixture
def beside_the_data(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "data", tmp_path / "data")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("page", [page for page, text in PAGES.items() if blocks("python", text)])
def test_python_examples(page, beside_the_data, capsys, tmp_path):
    for example in blocks("python", PAGES[page]):
        exec(example, {})
    assert capsys.readouterr().out or list(tmp_path.glob("report.*"))


@pytest.mark.parametrize(
    "line", re.findall(r"^(?:fieldrel|python run\.py) (\w+ data/.*)", "".join(blocks("", MANUAL)), re.M)
)
def test_command_examples(line, beside_the_data, run):
    result = run(*shlex.split(line))
    assert (result.exit_code, bool(result.stdout)) == (0, True), result.stderr


def test_the_study_and_sharing_files_are_valid():
    (study,) = blocks("toml", PAGES["docs/studies.md"])
    assert parse_study("study.toml", study.encode()).configurations
    settings = [Sharing.checked(**tomllib.loads(each)) for each in blocks("toml", PAGES["docs/sharing.md"])]
    assert [bool(each.proxy) for each in settings] == [False, True]


@pytest.mark.parametrize("name", cli.list_commands(click.Context(cli)))
def test_every_command_and_option_is_documented(name):
    assert f"`{name} " in PAGES["docs/command-line.md"]
    command = cli.get_command(click.Context(cli), name)
    flags = [flag for each in (*cli.params, *command.params) for flag in each.opts if flag.startswith("--")]
    assert [flag for flag in flags if not re.search(rf"{flag}(?![\w-])", MANUAL)] == []


@pytest.mark.parametrize("name", reliability.__all__)
def test_every_public_name_exists_and_is_documented(name):
    assert getattr(reliability, name)
    assert f"`{name}" in PAGES["docs/python-api.md"]


@pytest.mark.parametrize("page", PAGES)
def test_links(page):
    for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", PAGES[page]):
        target = (ROOT / page).parent / file if file else ROOT / page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]
