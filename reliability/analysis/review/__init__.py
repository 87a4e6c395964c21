"""Which failures count? Rules suggest, a person decides, and every decision is kept."""

from reliability.analysis.review.bunching import Bunch, bunches
from reliability.analysis.review.flags import flagged_rows
from reliability.analysis.review.progress import attention, effect_sentence, progress_sentence
from reliability.analysis.review.recurrence import patterns
from reliability.store.review.cause_codes import CauseCode, cause_codes, map_cause_codes
from reliability.store.review.decisions import accept_suggestions, decide, undo, withdraw
from reliability.store.review.groups import Pattern, exclusions, unreviewed_ids
from reliability.store.review.history import actions, failure_history, last_action
from reliability.store.review.logged import excluded_by_log
from reliability.store.review.queue import Matching, filter_values, matching, queue_rows
from reliability.store.review.rules import SavedRules, save_suggestion_rules, suggestion_rules

__all__ = [
    "Bunch",
    "CauseCode",
    "Matching",
    "Pattern",
    "SavedRules",
    "accept_suggestions",
    "actions",
    "attention",
    "bunches",
    "cause_codes",
    "decide",
    "effect_sentence",
    "excluded_by_log",
    "exclusions",
    "failure_history",
    "filter_values",
    "flagged_rows",
    "last_action",
    "map_cause_codes",
    "matching",
    "patterns",
    "progress_sentence",
    "queue_rows",
    "save_suggestion_rules",
    "suggestion_rules",
    "undo",
    "unreviewed_ids",
    "withdraw",
]
