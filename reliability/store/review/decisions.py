"""Deciding on failures, and undoing that. Nothing is ever overwritten: see ``schema/1/20_review.sql``."""

from datetime import datetime

from reliability.domain.categories import CATEGORIES, category_named
from reliability.domain.errors import InputError, StaleEditError
from reliability.domain.quantities import counted
from reliability.domain.review import Action, Selection, checked_reason
from reliability.store.database import Database, literal
from reliability.store.review.queue import passes, queue
from reliability.store.workspace import Workspace

_RELEVANT = ", ".join(literal(category.name) for category in CATEGORIES if category.relevant)
_STALE = (
    "These failures were changed elsewhere after you looked at them, so your decision was not saved. "
    "Look at them as they are now, then decide again."
)

ACCEPTED_SUGGESTION = "Accepted suggestion: "


def decide(workspace: Workspace, selection: Selection, category: str, reason: str = "") -> Action:
    """Give every selected failure a category. An exclusion needs a reason."""
    chosen = category_named(category)
    reason = checked_reason(chosen, reason)
    return _record(
        workspace, selection, "{} classed as " + chosen.name, literal(chosen.name), literal(reason)
    )


def accept_suggestions(workspace: Workspace, selection: Selection) -> Action:
    """Give each selected failure that has a suggestion that category, with the suggestion's reason."""
    reason = f"'{ACCEPTED_SUGGESTION}' || suggested_because"
    return _record(workspace, selection, "{} classed as suggested", "suggested", reason, "suggested NOTNULL")


def withdraw(workspace: Workspace, selection: Selection, reason: str = "") -> Action:
    """Take back the decisions made here on the selected failures, which leaves them as their log has them."""
    summary = "{} put back as logged"
    return _record(workspace, selection, summary, "NULL", literal(reason.strip()), "decided_in = 'review'")


def undo(workspace: Workspace, action: Action) -> Action:
    """Bring back what an action replaced, except on failures that have been decided again since."""
    with workspace.write(changes_logs=False) as database:
        database.execute(
            """CREATE OR REPLACE TEMP TABLE restored AS
            WITH in_force AS (
                SELECT *, row_number() OVER (PARTITION BY failure_id ORDER BY id DESC) AS place
                FROM decisions
                WHERE failure_id IN (SELECT failure_id FROM decisions WHERE action_id = $action)
                    AND action_id NOT IN (
                        SELECT unnest([id, undoes]) FROM review_actions WHERE undoes NOTNULL
                    )
            )
            SELECT undone.failure_id, earlier.category, earlier.relevant,
                coalesce(earlier.reason, '') AS reason, earlier.decided_by, earlier.decided_at,
                undone.category AS replaced_category, undone.relevant AS replaced_relevant
            FROM in_force undone
            LEFT JOIN in_force earlier ON earlier.failure_id = undone.failure_id AND earlier.place = 2
            WHERE undone.place = 1 AND undone.action_id = $action""",
            action=action.id,
        )
        restored, kept = database.execute(
            """SELECT count(r.failure_id), count(*) - count(r.failure_id)
            FROM decisions d LEFT JOIN restored r USING (failure_id) WHERE d.action_id = $action""",
            action=action.id,
        ).fetchall()[0]
        if not restored:
            raise StaleEditError(
                "That was undone already, or its failures have been decided again since. Nothing changed."
            )
        but = f", but for {kept:,} decided again since" if kept else ""
        return _append(workspace, database, "restored", f"Undid: {action.summary}{but}", undoes=action.id)


def _record(
    workspace: Workspace, selection: Selection, summary: str, category: str, reason: str, only: str = "true"
) -> Action:
    """``category``, ``reason`` and ``only`` are SQL over the queue. ``summary`` has a gap for a count."""
    # Nothing is remembered inside a write, where the queue would cost a scan of every delivery. So it is read
    # first, and the write checks that nothing has come between.
    with queue(workspace) as database:
        chosen = f"FROM queue WHERE {passes(selection.matching)}"
        if database.value(f"SELECT coalesce(bit_xor(stamp), 0) {chosen}") != selection.stamp:
            raise StaleEditError(_STALE)
        count, name = database.execute(
            f"SELECT sum(quantity), CASE WHEN count(*) = 1 THEN min(reference) END {chosen} AND {only}"
        ).fetchall()[0]
        rows = database.connection.sql(
            f"""SELECT id AS failure_id, {category}::VARCHAR AS category,
                {category} IN ({_RELEVANT}) AS relevant, {reason} AS reason,
                NULL::VARCHAR AS decided_by, NULL::TIMESTAMP AS decided_at,
                q.category AS replaced_category, if(decided_in IS NULL, NULL, q.relevant) AS replaced_relevant
            FROM (SELECT * {chosen} AND {only}) q"""
        ).to_arrow_table()
        seen = _latest_changes(database)
    if not count:
        raise InputError("None of the selected failures can be changed in that way, so nothing was done.")
    with workspace.write(changes_logs=False) as database:
        if _latest_changes(database) != seen:
            raise StaleEditError(_STALE)
        database.connection.register("decided", rows)
        return _append(workspace, database, "decided", summary.format(name or counted(count, "failure")))


def _latest_changes(database: Database) -> object:
    return database.value(
        """SELECT (logs_revision, (SELECT max(id) FROM decisions), (SELECT count(*) FROM cause_code_changes))
        FROM workspace"""
    )


def _append(
    workspace: Workspace, database: Database, rows: str, summary: str, *, undoes: int | None = None
) -> Action:
    action_id = database.value(
        "SELECT greatest(0, max(id), (SELECT max(action_id) FROM decisions)) + 1 FROM review_actions"
    )
    action = Action(action_id, summary, workspace.user, datetime.now(), can_be_undone=undoes is None)
    signed = {"action": action.id, "user": action.acted_by, "now": action.acted_at}
    database.execute(
        "INSERT INTO review_actions VALUES ($action, $summary, $undoes, $user, $now)",
        summary=summary,
        undoes=undoes,
        **signed,
    )
    database.execute(
        f"""INSERT INTO decisions BY NAME
        SELECT (SELECT coalesce(max(id), 0) FROM decisions) + row_number() OVER (ORDER BY failure_id) AS id,
            $action AS action_id,
            * REPLACE (coalesce(decided_by, $user) AS decided_by, coalesce(decided_at, $now) AS decided_at)
        FROM {rows}""",
        **signed,
    )
    return action
