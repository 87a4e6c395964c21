"""Who decided what, when and why."""

from dataclasses import dataclass
from datetime import datetime

from reliability.domain.review import Action, standing_words
from reliability.store.cache import cached
from reliability.store.review.queue import queue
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
    """The latest of this user's actions that is still in force on some failure."""
    with workspace.read() as database:
        found = database.records(
            Action,
            f"""WITH standing AS ({_ACTIONS})
            FROM standing WHERE can_be_undone AND acted_by = $user AND id IN (
                SELECT max(action_id) FROM decisions
                WHERE action_id IN (SELECT id FROM standing WHERE can_be_undone) GROUP BY failure_id
            )
            ORDER BY id DESC LIMIT 1""",
            user=user,
        )
    return found[0] if found else None


def failure_history(workspace: Workspace, failure_id: int) -> tuple[HistoryEntry, ...]:
    """One failure's import, the mappings of its cause code and the decisions on it, the latest first."""
    with workspace.read():
        entries = [
            *_imported(workspace, failure_id),
            *_code_changes(workspace, failure_id),
            *_decisions(workspace, failure_id),
        ]
    return tuple(sorted(entries, key=lambda entry: entry.when)[::-1])


def _imported(workspace: Workspace, failure_id: int) -> list[HistoryEntry]:
    with queue(workspace) as database:
        rows = database.execute(
            """SELECT i.imported_at, i.imported_by,
                concat_ws(', ', 'Imported from ' || q.file, 'sheet ' || q.sheet, 'row ' || q.source_row),
                concat_ws(' ',
                    'The log gives the category “' || q.logged_category || '”.',
                    'The log marks it ' || CASE q.logged_relevant WHEN true THEN 'relevant.'
                        WHEN false THEN 'not relevant.' END,
                    CASE WHEN q.log_conflicts THEN 'The two disagree.' END)
            FROM queue q JOIN failures f USING (id) JOIN imports i ON i.id = f.import_id WHERE q.id = $id""",
            id=failure_id,
        ).fetchall()
    return [HistoryEntry(*row) for row in rows]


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
