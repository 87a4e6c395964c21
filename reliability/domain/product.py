"""What fieldrel knows about itself: its version and where its files are."""

import os
from pathlib import Path

from platformdirs import user_data_path

VERSION = "1.0.0"


def app_folder() -> Path:
    """The folder of ``app.py``, ``pages/`` and ``data/``: inside an installed wheel, or the checkout."""
    package = Path(__file__).resolve().parents[1]
    return package / "_app" if (package / "_app").is_dir() else package.parent


def data_folder() -> Path:
    """Where the user's workspaces are kept. ``FIELDREL_HOME`` moves it."""
    home = os.environ.get("FIELDREL_HOME")
    return Path(home).expanduser() if home else user_data_path("fieldrel", appauthor=False)
