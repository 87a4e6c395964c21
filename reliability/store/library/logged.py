"""The parts and modes that the failure log names."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING

from reliability.domain.modes import NO_PART, UNKNOWN
from reliability.store.cache import cached
from reliability.store.database import literal
from reliability.store.exposure import exposure
from reliability.store.library.search import tidied
from reliability.store.workspace import Workspace

if TYPE_CHECKING:
    import pandas as pd

_NAMED = f"""(
    SELECT * REPLACE (coalesce({tidied("part")}, {literal(NO_PART)}) AS part)
    FROM failures_until($as_of)
    WHERE relevant AND product IS NOT NULL AND coalesce(part, mode) IS NOT NULL
)"""


@dataclass(frozen=True)
class LoggedFailures:
    """Relevant failures of one part of one product in one wording. ``example`` is one's description."""

    product: str
    part: str
    wording: str
    failures: int
    example: str | None


@cached
def logged_failures(workspace: Workspace, as_of: date) -> tuple[LoggedFailures, ...]:
    """Every failure that names a part or a mode. A part is spelled as it first was, throughout."""
    with exposure(workspace) as database:
        return database.records(
            LoggedFailures,
            f"""SELECT product, part, coalesce(mode, {literal(UNKNOWN)}) AS wording,
                sum(quantity)::BIGINT AS failures, arg_max(description, id) AS example
            FROM (SELECT * REPLACE (arg_min(part, id) OVER (PARTITION BY lower(part)) AS part) FROM {_NAMED})
            GROUP BY 1, 2, 3 ORDER BY failures DESC, 1, 2, 3""",
            as_of=as_of,
        )


def failure_rows(
    workspace: Workspace, as_of: date, parts: Sequence[str], products: Sequence[str]
) -> pd.DataFrame:
    """The log rows behind the figures of some parts, each with the file and row that it came from."""
    with exposure(workspace) as database:
        return database.frame(
            f"""SELECT reference AS "Reference", product AS "Product", serial AS "Serial",
                failed::DATE AS "Failed", quantity AS "Quantity", part AS "Part", mode AS "Wording",
                description AS "Description", (SELECT file FROM imports i WHERE i.id = import_id) AS "File",
                source_row AS "Row"
            FROM {_NAMED}
            WHERE lower(part) IN (SELECT lower(unnest($parts::VARCHAR[])))
                AND list_contains($products::VARCHAR[], product)
            ORDER BY failed DESC, id""",
            as_of=as_of,
            parts=list(parts),
            products=list(products),
        )
