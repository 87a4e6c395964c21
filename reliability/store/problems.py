"""What is doubtful in the stored logs."""

from dataclasses import dataclass
from datetime import date

from reliability.domain.problems import Problem
from reliability.store.cache import cached, cached_on_logs
from reliability.store.database import script
from reliability.store.exposure import exposure
from reliability.store.workspace import Workspace

MOST_LISTED = 10_000


@dataclass(frozen=True)
class LogState:
    """``set_aside`` counts the unreadable rows that nobody has dealt with yet.

    ``postdated`` counts the failures that are dated after the day of their import.
    """

    has_deliveries: bool
    has_service: bool
    has_failure_log: bool
    set_aside: int
    postdated: int = 0

    @property
    def has_hours(self) -> bool:
        return self.has_deliveries or self.has_service

    @property
    def lacks_failure_log(self) -> bool:
        return self.has_deliveries and not self.has_failure_log


@cached
def log_state(workspace: Workspace) -> LogState:
    with workspace.read() as database:
        return database.records(
            LogState,
            f"""SELECT EXISTS (FROM deliveries) AS has_deliveries, EXISTS (FROM service) AS has_service,
                EXISTS (FROM failures) OR EXISTS (FROM imports WHERE kind IN ('failures', 'combined'))
                    AS has_failure_log,
                (SELECT count(*) FROM set_aside WHERE NOT settled) AS set_aside,
                (SELECT coalesce(sum(quantity), 0) FROM ({script("postdated")})) AS postdated""",
        )[0]


@cached
def row_problems(workspace: Workspace, as_of: date) -> tuple[Problem, ...]:
    """The weightiest problems first. Past `MOST_LISTED`, a last entry says how many more there are."""
    with exposure(workspace) as database:
        database.execute(f"CREATE OR REPLACE TEMP VIEW postdated AS {script('postdated')}")
        rows = database.execute(script("problems"), as_of=as_of, most=MOST_LISTED).fetchall()
    problems = tuple(Problem(*row[:4]) for row in rows)
    unlisted = rows[0][4] - len(rows) if rows else 0
    if unlisted:
        return (*problems, Problem(None, None, None, f"{unlisted:,} more problems are not listed."))
    return problems


@cached_on_logs
def postdated_rows(workspace: Workspace) -> tuple[tuple[str, int | None, date], ...]:
    """The file, row and date of each failure that is dated after the day of its import."""
    with workspace.read() as database:
        return tuple(
            database.execute(
                f"""SELECT file, source_row, day FROM ({script("postdated")}) p
                JOIN imports i ON i.id = p.import_id ORDER BY p.id"""
            ).fetchall()
        )


@cached_on_logs
def log_dates(workspace: Workspace) -> tuple[date | None, date | None]:
    """The latest date that any row mentions, and the day on which failures were last imported.

    A date after the newest import is a plan or a slip, and says nothing of how far the logs go.
    """

    def latest(log: str, *columns: str) -> str:
        dates = ", ".join(f"max({name}) FILTER ({name}::DATE <= $newest)" for name in columns)
        return f"(SELECT greatest({dates}) FROM {log})"

    with workspace.read() as database:
        ((last_entry, last_import),) = database.execute(
            f"""SELECT
                greatest(
                    {latest("deliveries", "delivered", "in_service", "retired", "hours_date")},
                    {latest("failures", "failed", "returned")}
                )::DATE,
                (SELECT max(imported_at) FROM imports WHERE kind IN ('failures', 'combined'))::DATE""",
            newest=database.value("SELECT max(imported_at)::DATE FROM imports"),
        ).fetchall()
    return last_entry, last_import
