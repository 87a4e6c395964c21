import pytest

from reliability.domain.errors import InputError
from reliability.domain.keywords import KeywordFinder, KeywordMatch
from reliability.domain.suggestions import KeywordRule, phrases, standard_rules

STANDARD = KeywordFinder(standard_rules().keywords)
OUTSIDE = "Outside supplier's control"


@pytest.mark.parametrize(
    ("notes", "category"),
    [
        ("LIGHTNING strike", OUTSIDE),
        ("Vandalised cabinet", OUTSIDE),
        ("Dead at first switch-on", "Commissioning"),
        ("Tested good on the bench", "No fault found"),
        ("No output, hit by lightning", OUTSIDE),
        ("No output after lightning", OUTSIDE),
        ("No output due to lightning", OUTSIDE),
        ("Won't boot since it was dropped", "Accidental damage"),
        ("Dropped, no output", "Accidental damage"),
        ("Not dropped. Lightning.", OUTSIDE),
        ("No burn marks, tested OK", "No fault found"),
        ("Could not reproduce and no fault found", "No fault found"),
        ("Tested OK, nothing replaced", "No fault found"),
    ],
)
def test_a_keyword_suggests_its_category(notes, category):
    assert STANDARD.find(notes).category == category


@pytest.mark.parametrize(
    "notes",
    [
        "No sign of lightning",
        "No sign of flood, storm or lightning",
        "No physical or transit damage",
        "It wasn’t dropped",
        "Customer says it has never been dropped",
        "Lightning ruled out",
        "Lightning damage was not confirmed",
        "Dropped? No.",
        "Not tested OK",
        "No power surge",
        "Brainstorm needed",
        "Sworn statement",
        "Output voltage dropped",
        "Replaced C12, tested OK",
        "",
        "no",
    ],
)
def test_denied_partial_and_misleading_keywords_suggest_nothing(notes):
    assert STANDARD.find(notes) is None


def test_a_category_that_counts_beats_an_exclusion():
    assert STANDARD.find("Dropped; also a dry joint") == KeywordMatch("Equipment assembly", "dry joint")


def test_own_keywords_ignore_case_and_accents_and_are_never_patterns():
    finder = KeywordFinder(
        [KeywordRule(category="accidental damage", keywords=phrases("tombé; C++ (bent), Sturz*"))]
    )
    assert finder.find("Appareil TOMBE") == KeywordMatch("Accidental damage", "tombe")
    assert finder.find("Sturzschaden").keyword == "sturzschaden"
    assert finder.find("c bent") is not None
    assert finder.find("kein Sturzschaden") is None


@pytest.mark.parametrize("keyword", ["*", "--", "*drop", "dr*p", "drop *"])
def test_a_keyword_that_could_not_match_as_meant_is_refused(keyword):
    with pytest.raises(InputError, match="keywords"):
        KeywordRule.checked(category="Adjustment", keywords=(keyword,))
