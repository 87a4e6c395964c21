from datetime import date

import pytest

from reliability.analysis import review
from reliability.analysis.fleet import save_product_settings
from reliability.analysis.logs.files import load_logs
from reliability.analysis.modes.rules import group_wordings, rulebook
from reliability.domain.errors import StaleEditError
from reliability.domain.review import NO_SUGGESTION, QueueFilter, Standing
from reliability.domain.settings import ProductSettings
from reliability.domain.suggestions import KeywordRule, SuggestionRules
from tests.support import csv

AS_OF = date(2025, 1, 1)
EVERYTHING = QueueFilter(AS_OF)
DELIVERIES = """
    product,serial,quantity,delivered,in_service,hours_per_day,customer,site
    Fan,F1,,2023-12-01,2024-01-01,,Acme,Zürich
    Fan,F2,,2023-12-01,2024-01-01,12,Acme,Bern
    Fan,F3,,2023-12-01,2024-01-01,,Acme,Bern
    Card,C1,,2023-12-01,2024-01-01,,Bolt,Bern
    Card,C2,,2023-12-01,2024-01-01,,Bolt,Bern
    Card,,50,2023-12-01,2024-01-01,,Bolt,Bern
"""
FAILURES = """
    reference,serial,product,failed,category,description,part,mode
    at the life,F3,,2024-04-10,,Stopped,Bearing,Seized
    past the life,F1,,2024-04-11,,Stopped,bearing,SEIZED
    half duty,F2,,2024-04-11,,Stopped,Bearing,Locked
    second bearing,F1,,2024-05-01,,Worn,,
    old but dry joint,F3,,2024-12-01,,Dry joint,,
    before delivery,C2,,2023-11-01,,Dead,,
    before service,C2,,2023-12-15,,Dead,,
    last day of window,C2,,2024-01-08,,Dead,,
    after the window,C2,,2024-01-09,,Dead,,
    early design fault,C1,,2024-01-02,,Firmware bug,,
    first,C1,,2024-03-01,,Intermittent reset,CPU,
    again,C1,,2024-05-01,,Resets intermittently,CPU,
    other part,C1,,2024-06-01,,Intermittent flicker,Display,
    other unit,C2,,2024-07-01,,Intermittent reset,CPU,
    lot one,,Card,2024-08-01,,Intermittent,,
    lot two,,Card,2024-09-01,,Intermittent,,
    logged,C1,,2024-10-01,NFF,Lightning,Bearing,Seized
    unknown unit,X9,,2024-11-01,,100% [odd] 'text',,
    next year,C1,,2025-02-01,,Dead,,
"""


def build():
    workspace = load_logs(csv(DELIVERIES, "deliveries.csv"), csv(FAILURES, "failures.csv"))
    save_product_settings(workspace, "Fan", ProductSettings(life_limit_hours=2400))
    return workspace


@pytest.fixture(scope="module")
def fleet():
    return build()


def rows(workspace, wanted=EVERYTHING):
    return review.flagged_rows(workspace, wanted, 100).set_index("reference").astype(object).fillna("")


@pytest.mark.parametrize(
    ("reference", "category", "reason"),
    [
        ("at the life", "Premature wear-out", "Ran 2,400 h of a 2,400 h life."),
        ("past the life", "Acceptable wear-out", "Ran 2,424 h of a 2,400 h life."),
        ("half duty", "Premature wear-out", "Ran 1,212 h of a 2,400 h life."),
        ("second bearing", "Premature wear-out", "Ran 480 h of a 2,400 h life since it last wore out."),
        ("old but dry joint", "Equipment assembly", "The log says “dry joint”."),
        ("before delivery", "", ""),
        ("before service", "Commissioning", "Failed between delivery and entering service."),
        ("last day of window", "Commissioning", "Failed 7 days after entering service."),
        ("after the window", "", ""),
        ("early design fault", "Equipment design", "The log says “firmware bug”."),
        ("first", "Intermittent", "The log says “intermittent”."),
        ("again", "Repeat intermittent", "Intermittent on this unit before, on 2024-03-01."),
        ("other part", "Intermittent", "The log says “intermittent”."),
        ("other unit", "Intermittent", "The log says “intermittent”."),
        ("lot two", "Intermittent", "The log says “intermittent”."),
        ("logged", "", ""),
    ],
)
def test_each_rule_gives_its_suggestion_and_reason(fleet, reference, category, reason):
    assert rows(fleet).loc[reference, ["suggested", "suggested_because"]].tolist() == [category, reason]


def test_suggestions_decide_nothing_and_the_unreviewed_come_first(fleet):
    assert rows(fleet)["standing"].tolist() == ["Unreviewed"] * 17 + ["Excluded"]
    assert (
        review.queue_rows(fleet, EVERYTHING, 5, 15)["reference"].tolist() == rows(fleet).index[15:].tolist()
    )


@pytest.mark.parametrize(
    ("conditions", "references"),
    [
        ({"search": "ZURICH stopped"}, {"past the life"}),
        ({"search": "% [odd] 'text'"}, {"unknown unit"}),
        ({"standing": Standing.EXCLUDED}, {"logged"}),
        ({"columns": (("product", ("(unmatched)",)),)}, {"unknown unit"}),
        (
            {"columns": (("site", ("bern",)), ("customer", ("Acme",))), "search": "stop"},
            {"at the life", "half duty"},
        ),
        ({"columns": (("category", ("No fault found",)),)}, {"logged"}),
        ({"suggested": NO_SUGGESTION}, {"before delivery", "after the window", "unknown unit"}),
        ({"failed_from": date(2024, 4, 11), "failed_to": date(2024, 4, 11)}, {"past the life", "half duty"}),
        ({"failed_from": AS_OF}, set()),
        ({"failed_from": AS_OF, "beyond_figures": True}, {"next year"}),
        ({"failure_ids": ()}, set()),
    ],
)
def test_filters(fleet, conditions, references):
    wanted = QueueFilter(AS_OF, **conditions)
    assert set(rows(fleet, wanted).index) == references
    assert review.matching(fleet, wanted).rows == len(references)


def test_a_repeat_is_only_suggested_while_the_first_occurrence_counts():
    workspace = build()
    first = review.matching(workspace, QueueFilter(AS_OF, search="first")).selection
    review.decide(workspace, first, "Adjustment", "A setting")
    assert rows(workspace).loc["again", "suggested"] == "Intermittent"


def test_edited_rules_change_the_suggestions_and_a_stale_edit_is_refused():
    workspace = build()
    shown = review.suggestion_rules(workspace)
    assert rows(workspace).loc["unknown unit", "suggested"] == ""
    own = SuggestionRules(
        commissioning_days=8, keywords=(KeywordRule(category="Adjustment", keywords=("odd",)),)
    )
    review.save_suggestion_rules(workspace, own, replacing=shown)
    suggested = rows(workspace).loc[["unknown unit", "after the window", "first"], "suggested"]
    assert suggested.tolist() == ["Adjustment", "Commissioning", ""]
    with pytest.raises(StaleEditError, match="changed elsewhere"):
        review.save_suggestion_rules(workspace, shown.body, replacing=shown)


def test_a_pattern_is_one_part_in_one_mode_among_the_failures_that_count():
    workspace = build()
    (pattern,) = review.patterns(workspace, AS_OF)
    assert (pattern.part, pattern.mode.lower(), pattern.failures, pattern.products) == (
        "Bearing",
        "seized",
        2,
        ["Fan"],
    )
    flags = rows(workspace).loc[["past the life", "half duty", "logged"], "flags"]
    assert flags.tolist() == ["Bunch of 3, pattern of 2", "Bunch of 3", ""]
    assert not review.patterns(workspace, date(2024, 4, 10))

    group_wordings(workspace, rulebook(workspace), "Bearing", {"Locked": "Seized"})
    assert [each.failures for each in review.patterns(workspace, AS_OF)] == [3]
