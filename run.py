"""Start fieldrel from a checkout, installing what it needs into .venv on the way.

python run.py               open the dashboard
python run.py test [ARGS]   run the tests; ARGS go to pytest
python run.py ARGS          the command line; try --help
"""

# Standard library only, and syntax that an old Python can parse, so that it can be told it is too old.
import hashlib
import os
import subprocess
import sys

OLDEST_PYTHON = (3, 11)
if sys.version_info[:2] < OLDEST_PYTHON:
    sys.exit(
        "fieldrel needs Python {}.{} or newer, and this is Python {}.{}.\n"
        "Install a current one from python.org, then start fieldrel again.".format(
            *(OLDEST_PYTHON + sys.version_info[:2])
        )
    )

from pathlib import Path  # noqa: E402

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def succeeds(*command):
    # type: (object) -> bool
    """Run a set-up step, keeping standard output free for the command line's JSON."""
    try:
        return subprocess.call([str(part) for part in command], stdout=sys.stderr) == 0
    except OSError:
        return False


def create_environment():
    # type: () -> None
    """Make .venv, or make it anew when the Python behind it has gone or is too old."""
    if succeeds(PYTHON, "-S", "-c", "import sys; sys.exit(sys.version_info < {})".format(OLDEST_PYTHON)):
        return
    if not succeeds(sys.executable, "-m", "venv", "--clear", VENV):
        sys.exit(
            "fieldrel could not create {}.\nCheck that you may write to that folder. "
            "On Debian or Ubuntu, install the package python3-venv.".format(VENV)
        )


def install(name):
    # type: (str) -> None
    """Install a requirements file unless this very content is installed already."""
    requirements = ROOT / name
    stamp = VENV / (name + ".sha256")
    digest = hashlib.sha256(requirements.read_bytes()).hexdigest()
    if stamp.exists() and stamp.read_text(encoding="ascii") == digest:
        return
    sys.stderr.write("Installing what fieldrel needs ({}). This can take a few minutes.\n".format(name))
    # An environment that was interrupted, or made by another tool, has no pip yet.
    if not succeeds(PYTHON, "-c", "import importlib.util as u, sys; sys.exit(not u.find_spec('pip'))"):
        succeeds(PYTHON, "-m", "ensurepip")
    if not succeeds(PYTHON, "-m", "pip", "install", "-q", "--disable-pip-version-check", "-r", requirements):
        sys.exit(
            "fieldrel could not install the packages in {}; the cause is printed above.\n"
            "Check the internet connection and the free disk space, then start it again.".format(name)
        )
    stamp.write_text(digest, encoding="ascii")


def main(arguments):
    # type: (list[str]) -> int
    create_environment()
    install("requirements.txt")
    if arguments[:1] == ["test"]:
        install("requirements-dev.txt")
        os.chdir(ROOT)
        command = [str(PYTHON), "-m", "pytest", "--numprocesses", "auto", "--dist", "loadfile"]
        command += arguments[1:]
    else:
        command = [str(PYTHON), "-m", "reliability"] + arguments  # noqa: RUF005
        # The working folder stays the user's, so that their relative paths mean what they typed.
        os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(ROOT), os.environ.get("PYTHONPATH")]))
    if os.name != "nt":
        # Becoming the program, rather than its parent, lets a stop signal reach it.
        os.execv(command[0], command)
    return subprocess.call(command)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
