"""The company's own cause codes, each mapped once to a category."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

from reliability.domain.categories import CATEGORY_SPELLINGS, category_named, spelling_key
from reliability.domain.errors import InputError, StaleEditError
from reliability.domain.review import checked_reason
from reliability.store.cache import cached
from reliability.store.workspace import Workspace


@dataclass(frozen=True)
class CauseCode:
    """``example`` is the commonest description of its failures. ``category`` is ``None`` until mapped."""

    code: str
    failures: int
    example: str | None
    category: str | None
    reason: str


@cached
def cause_codes(workspace: Workspace) -> tuple[CauseCode, ...]:
    """The codes that are mapped, or in the logs and not a category's name. The unmapped come first."""
    with workspace.read() as database:
        found = database.records(
            CauseCode,
            """WITH used AS (
                SELECT lower(category) AS code, min(category) AS spelled,
                    sum(coalesce(quantity, 1)) AS failures, mode(description ORDER BY id) AS example
                FROM failures WHERE category NOTNULL GROUP BY 1
            ),
            reasons AS (SELECT code, arg_max(reason, rowid) AS reason FROM cause_code_changes GROUP BY 1)
            SELECT coalesce(spelled, code) AS code, coalesce(failures, 0) AS failures, example, category,
                CASE WHEN category NOTNULL THEN coalesce(reason, '') ELSE '' END AS reason
            FROM used FULL JOIN cause_codes USING (code) LEFT JOIN reasons USING (code)
            ORDER BY category NOTNULL, failures DESC, code""",
        )
    return tuple(each for each in found if each.category or spelling_key(each.code) not in CATEGORY_SPELLINGS)


def map_cause_codes(workspace: Workspace, changes: Mapping[CauseCode, tuple[str | None, str]]) -> None:
    """Give each code, as it was shown, a category and a reason, or ``None`` to unmap it. All or none."""
    with workspace.write(changes_logs=False) as database:
        for shown, (name, reason) in changes.items():
            try:
                category = category_named(name) if name else None
                reason = checked_reason(category, reason) if category else reason.strip()
            except InputError as error:
                raise InputError(f"Cause code “{shown.code}”: {error}") from None
            stored = database.value(
                "SELECT category FROM cause_codes WHERE code = lower($code)", code=shown.code
            )
            if stored != shown.category:
                raise StaleEditError(
                    f"The cause code “{shown.code}” was mapped elsewhere after you opened it, so nothing was "
                    "saved. Look at it as it is now, then make the edit again."
                )
            mapping = {"code": shown.code, "category": category and category.name}
            if category:
                database.execute(
                    "INSERT OR REPLACE INTO cause_codes VALUES (lower($code), $category)", **mapping
                )
            else:
                database.execute("DELETE FROM cause_codes WHERE code = lower($code)", code=shown.code)
            database.execute(
                """INSERT INTO cause_code_changes
                VALUES (lower($code), $category, $stored, $reason, $user, $now)""",
                **mapping,
                stored=stored,
                reason=reason,
                user=workspace.user,
                now=datetime.now(),
            )
