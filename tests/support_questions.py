"""Variations on the case study, for the tests of the questions that a customer asks."""

from functools import cache

import pytest

from reliability.analysis.studies.availability import assess
from reliability.analysis.studies.evidence import gather_evidence
from reliability.analysis.studies.saved import load_study
from tests.support import CASE_STUDY, NEW_YEAR


def closely(value, rel=1e-5):
    """Without pytest's absolute tolerance, under which every tiny chance equals every other."""
    return pytest.approx(value, rel=rel, abs=0)


@cache
def published():
    """The case study's file, loaded into a workspace in memory, and its evidence."""
    loaded = load_study(CASE_STUDY)
    return loaded, gather_evidence(loaded.workspace, loaded.study, NEW_YEAR)


def case_result(**changes):
    """The case study's result, with some of the study changed."""
    loaded, evidence = published()
    return assess(loaded.study.changed(**changes), evidence)


def only(required, installed, system="Switch", **options):
    """A study's configurations, where it has one, named “only”, of one block."""
    return [
        {
            "name": "only",
            "blocks": [{"system": system, "required": required, "installed": installed, **options}],
        }
    ]
