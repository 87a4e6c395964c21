"""Running other libraries for comparison, each time in a process of its own.

They live in an environment under ``benchmarks/.work/``, made on first use from ``peers.txt``. One of them is
PyPI's ``reliability``, which has our import name, so they run isolated and from that folder, where this
checkout can't be found.
"""

import json
import os
import subprocess
import sys
import venv
from pathlib import Path

WORK = Path(__file__).resolve().parent / ".work"
PINS = WORK.parent / "peers.txt"

_ENVIRONMENT = WORK / "peers"
_INSTALLED = _ENVIRONMENT / "installed.txt"
# Idle BLAS threads spin, which would count as CPU time. No plot is ever shown.
_SETTINGS = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "MPLBACKEND": "Agg"}


def peer_python() -> Path:
    """The peers' interpreter. They are installed first if they are missing or their pins have changed."""
    python = _ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not _INSTALLED.exists() or _INSTALLED.read_bytes() != PINS.read_bytes():
        print(f"Installing the peers in {_ENVIRONMENT}", file=sys.stderr)
        venv.create(_ENVIRONMENT, clear=True, with_pip=True)
        subprocess.run([python, "-m", "pip", "install", "--quiet", "-r", PINS], check=True, cwd=WORK)
        _INSTALLED.write_bytes(PINS.read_bytes())
    return python


def pinned_version(package: str) -> str:
    pins = dict(line.split("==") for line in PINS.read_text(encoding="utf-8").splitlines() if "==" in line)
    return pins[package.lower()]


def run_script(python: Path | str, script: Path, *arguments: object, limit_seconds: float) -> dict:
    """Run a script whose last line of output is a JSON object, and return that.

    A run that fails or passes the time limit gives ``{"failed": reason}`` instead.
    """
    WORK.mkdir(exist_ok=True)
    try:
        run = subprocess.run(
            [python, "-I", script.resolve(), *map(str, arguments)],
            cwd=WORK,
            env=os.environ | _SETTINGS,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=limit_seconds,
        )
    except subprocess.TimeoutExpired:
        return {"failed": f"stopped after {limit_seconds:g} s"}
    if run.returncode:
        return {"failed": (run.stderr.strip().splitlines() or [f"exit status {run.returncode}"])[-1]}
    return json.loads(run.stdout.splitlines()[-1])
