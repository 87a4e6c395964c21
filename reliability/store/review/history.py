"""Who decided what, when and why."""

from dataclasses import dataclass
from datetime import datetime

from reliability.domain.review import Action, standing_words
from reliability.store.cache import cached
from reliability.store.workspace import Workspace

_ACTIONS = """SELECT id, summary, acted_by, acted_at,
        undoes IS NULL AND id NOT IN (SELECT undoes FROM review_actions WHERE undoes NOTNULL) AS can_be_undone
    FROM review_actions"""


@dataclass(frozen=True)
class HistoryEntry:
    when: datetime
    who: str
    what: str
    why: str = ""
    replaced: str = ""


@cached
def actions(workspace: Workspace) -> tuple[Action, ...]:
    """Everything done in the review, the latest first."""
    with workspace.read() as database:
        return database.records(Action, f"{_ACTIONS} ORDER BY id DESC")


@cached
def last_action(workspace: Workspace, user: str) -> Action | None:
    """The latest of this user's actions that is still in force on some failure.

    It is never one from before they last saved cause codes, which "Undo" would seem to take back.
    """
    with workspace.read() as database:
        found = database.records(
            Action,
            f"""WITH standing AS ({_ACTIONS})
            FROM standing WHERE can_be_undone AND acted_by = $user AND id IN (
                SELECT max(action_id) FROM decisions
                WHERE action_id IN (SELECT id FROM standing WHERE can_be_undone) GROUP BY failure_id
            ) AND NOT EXISTS (FROM cause_code_changes WHERE changed_by = $user AND changed_at > acted_at)
            ORDER BY id DESC LIMIT 1""",
            user=user,
        )
    return found[0] if found else None


def failure_history(workspace: Workspace, failure_id: int) -> tuple[HistoryEntry, ...]:
    """One failure's imports, the mappings of its cause code and the decisions on it, the latest first."""
    with workspace.read():
        entries = [
            *_imported(workspace, failure_id),
            *_code_changes(workspace, failure_id),
            *_decisions(workspace, failure_id),
        ]
    return tuple(sorted(entries, key=lambda entry: entry.when)[::-1])


def _imported(workspace: Workspace, failure_id: int) -> tuple[HistoryEntry, ...]:
    """Each file that has stated the failure, and each correction of it by hand."""
    with workspace.read() as database:
        return database.records(
            HistoryEntry,
            """WITH stated AS (
                SELECT import_id, source_row, category, relevant FROM failures_stated WHERE id = $id
            ),
            sources AS (
                FROM stated
                UNION ALL
                SELECT import_id, source_row, category, relevant FROM failures
                WHERE id = $id AND import_id NOT IN (SELECT import_id FROM stated)
                UNION ALL
                SELECT import_id, NULL, NULL, NULL FROM corrections WHERE log = 'failures' AND row_id = $id
            )
            SELECT DISTINCT ON (i.id) imported_at AS "when", imported_by AS who,
                coalesce(
                    summary,
                    concat_ws(', ', 'Imported from ' || file, 'sheet ' || sheet, 'row ' || source_row)
                ) AS what,
                concat_ws(' ',
                    'The log gives the category “' || category || '”.',
                    'The log marks it ' || CASE relevant WHEN true THEN 'relevant.'
                        WHEN false THEN 'not relevant.' END
                ) AS why
            FROM sources JOIN imports i ON i.id = import_id ORDER BY i.id, why DESC""",
            id=failure_id,
        )


def _code_changes(workspace: Workspace, failure_id: int) -> tuple[HistoryEntry, ...]:
    with workspace.read() as database:
        return database.records(
            HistoryEntry,
            """SELECT changed_at AS "when", changed_by AS who,
                'Cause code “' || f.category || '” ' || coalesce('mapped to ' || c.category, 'unmapped')
                    AS what,
                reason AS why, coalesce(replaced_category, '') AS replaced
            FROM failures f JOIN cause_code_changes c ON c.code = lower(f.category) WHERE f.id = $id""",
            id=failure_id,
        )


def _decisions(workspace: Workspace, failure_id: int) -> list[HistoryEntry]:
    with workspace.read() as database:
        rows = database.execute(
            """SELECT coalesce(acted_at, decided_at), coalesce(acted_by, decided_by), undoes NOTNULL,
                category, relevant, reason, replaced_category, replaced_relevant
            FROM decisions d LEFT JOIN review_actions a ON a.id = d.action_id
            WHERE failure_id = $id ORDER BY d.id""",
            id=failure_id,
        ).fetchall()
    entries = []
    for when, who, is_undo, category, relevant, reason, replaced_category, replaced_relevant in rows:
        now = "as logged" if relevant is None else standing_words(category, relevant)
        what = f"Undone: back to {now}" if is_undo else "Put back as logged" if relevant is None else now
        withdrawal_undone = is_undo and replaced_relevant is None
        replaced = "As logged" if withdrawal_undone else standing_words(replaced_category, replaced_relevant)
        entries.append(HistoryEntry(when, who, what, reason, replaced))
    return entries
