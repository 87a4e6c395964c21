import socket
import subprocess
import sys

import pytest

import run as launcher
from reliability.ui import launch
from tests.support import ROOT


@pytest.fixture
def taken_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        yield server.getsockname()[1]


def test_a_chosen_port_in_use_is_refused(run, taken_port):
    result = run("--port", taken_port, "--no-browser")
    assert result.exit_code == 2
    assert f"Port {taken_port} is in use" in result.stderr


def test_the_default_port_gives_way_to_the_next_free_one(monkeypatch, taken_port):
    monkeypatch.setattr(launch, "FIRST_PORT", taken_port)
    assert taken_port < launch._choose_port("127.0.0.1", None) < taken_port + 100


def test_another_address_is_refused_before_any_socket_is_opened(run, monkeypatch):
    monkeypatch.setattr(launch, "_choose_port", lambda *_: pytest.fail("It tried to listen."))
    result = run("--host", "0.0.0.0", "--no-browser")
    assert result.exit_code == 2
    assert "sign-in has to be set up first" in result.stderr


def test_an_old_python_gets_a_plain_message():
    pretend = "import runpy, sys; sys.version_info = (3, 8, 10); runpy.run_path('run.py')"
    result = subprocess.run([sys.executable, "-c", pretend], cwd=ROOT, capture_output=True, text=True)
    assert result.returncode == 1
    assert result.stderr.startswith("fieldrel needs Python 3.11 or newer, and this is Python 3.8.")


def test_a_working_environment_is_left_as_it_is(tmp_path, monkeypatch):
    monkeypatch.setattr(launcher, "VENV", tmp_path)
    monkeypatch.setattr(launcher, "PYTHON", sys.executable)
    (tmp_path / "installed by hand").touch()
    launcher.create_environment()
    assert [each.name for each in tmp_path.iterdir()] == ["installed by hand"]


def test_requirements_are_installed_when_they_change_and_until_that_works(tmp_path, monkeypatch, capfd):
    monkeypatch.setattr(launcher, "ROOT", tmp_path)
    monkeypatch.setattr(launcher, "VENV", tmp_path)
    monkeypatch.setattr(launcher, "PYTHON", sys.executable)
    requirements = tmp_path / "requirements.txt"

    requirements.write_text("--no-index\npytest", encoding="utf-8")
    for installs in (True, False):
        launcher.install("requirements.txt")
        output = capfd.readouterr()
        assert ("Installing" in output.err, output.out) == (installs, "")

    requirements.write_text("--no-index\n./missing.whl", encoding="utf-8")
    for _ in range(2):
        with pytest.raises(SystemExit, match=r"could not install the packages in requirements\.txt"):
            launcher.install("requirements.txt")
