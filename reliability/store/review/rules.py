"""The suggestion rules, and what they find in the logs."""

import pyarrow as pa

from reliability.domain.keywords import KeywordFinder
from reliability.domain.suggestions import KeywordRule, SuggestionRules, standard_rules
from reliability.store.ages import ages
from reliability.store.cache import cached_on_logs
from reliability.store.documents import Saved, Shelf
from reliability.store.workspace import Workspace

SavedRules = Saved[SuggestionRules]

_RULES = Shelf("suggestion rules", SuggestionRules, called="The rules")
_NAME = "Review"
_NOTES = "concat_ws('; ', description, mode, category)"


def suggestion_rules(workspace: Workspace) -> SavedRules:
    """The user's rules, or the standard ones until they have saved any."""
    return _RULES.get(workspace, _NAME) or Saved(_NAME, 0, standard_rules())


def save_suggestion_rules(workspace: Workspace, rules: SuggestionRules, *, replacing: SavedRules) -> None:
    _RULES.save(workspace, _NAME, rules, version=replacing.version)


@cached_on_logs
def clues(workspace: Workspace, keywords: tuple[KeywordRule, ...]) -> pa.Table:
    """A row a failure, with all that a suggestion needs and no decision changes."""
    finder = KeywordFinder(keywords)
    with ages(workspace) as database:
        notes = database.column(f"SELECT DISTINCT {_NOTES} FROM failures")
        found = [(text, match) for text in notes if (match := finder.find(text))]
        matched = pa.table(
            {
                "notes": pa.array([text for text, _ in found], pa.string()),
                "keyword_category": pa.array([match.category for _, match in found], pa.string()),
                "keyword": pa.array([match.keyword for _, match in found], pa.string()),
            }
        )
        database.connection.register("keyword_matches", matched)
        return database.connection.sql(
            rf"""SELECT f.id AS failure_id, a.age_hours, k.keyword_category, k.keyword, d.delivered,
                nullif(regexp_replace(lower(part), '[^\pL\pN]', '', 'g'), '') AS part_key,
                nullif(regexp_replace(lower(mode), '[^\pL\pN]', '', 'g'), '') AS mode_key
            FROM failures f
            JOIN matches m ON m.failure_id = f.id
            LEFT JOIN failure_ages() a ON a.failure_id = f.id
            LEFT JOIN keyword_matches k ON k.notes = {_NOTES}
            LEFT JOIN (SELECT id, delivered FROM deliveries) d ON d.id = m.delivery_id"""
        ).to_arrow_table()
