"""Helpers that tests in several folders share."""

import os
import re
import shutil
import textwrap
from datetime import date
from pathlib import Path

import pytest

from reliability.domain.tables import Upload

ROOT = Path(__file__).parents[1]
CASE_STUDY = ROOT / "data" / "case-study" / "study.toml"
SMALL_DELIVERIES = ROOT / "data" / "small-fleet" / "deliveries.csv"
SMALL_FAILURES = SMALL_DELIVERIES.with_name("failures.csv")
NEW_YEAR = date(2025, 1, 1)


def csv(text, name="log.csv"):
    """An indented block of CSV as an uploaded file."""
    return Upload(name, textwrap.dedent(text).lstrip("\n").encode())


def program(*names):
    """The path of a program that a test needs. Without it the test skips, or in CI fails."""
    if path := next(filter(None, map(shutil.which, names)), None):
        return path
    return (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{names[0]} is not on PATH")


def field_data(name):
    """A file of real public data, which is not part of the project."""
    folder = os.environ.get("FIELDREL_FIELD_DATA")
    if not folder:
        pytest.skip("FIELDREL_FIELD_DATA does not name the folder of real field data")
    return Path(folder) / name


def page_text(app):
    """Everything that a page run by AppTest says in words, with Markdown escapes undone."""
    kinds = (
        "title",
        "header",
        "subheader",
        "markdown",
        "caption",
        "text",
        "success",
        "info",
        "warning",
        "error",
    )
    said = [element.value for kind in (*kinds, "toast") for element in getattr(app, kind)]
    said += [f"{metric.label} {metric.value}" for metric in app.metric]
    return re.sub(r"\\(\W|_)", r"\1", "\n".join(said)).replace("\u2060", "")


def labelled(widgets, label):
    """The one widget with this label, from such a list as ``app.button``."""
    (widget,) = (each for each in widgets if each.label == label)
    return widget
