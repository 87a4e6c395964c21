"""Operating ages, built on the exposure calculation.

Inside ``with ages(workspace) as database``, all that `exposure` defines can be queried, and also:

``failure_ages()``   a row a failure: ``failure_id``, ``age_hours`` and ``from_meter``
``earlier_hours``    a row a spell of a serial delivered more than once: its age when the spell began

An age is the unit's operating hours, carried across its spells and less its time away for repair. A meter
reading logged with the failure stands instead. It is null where neither can be had, and zero for a failure
before service. The reporting fraction doesn't scale it.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from reliability.store.cache import cached_on_logs
from reliability.store.database import Database, script
from reliability.store.exposure import exposure
from reliability.store.workspace import Workspace

_STEPS = ("earlier_hours", "ages_at_failure")


@contextmanager
def ages(workspace: Workspace) -> Iterator[Database]:
    with exposure(workspace) as database:
        kept = _kept_tables(workspace)
        for step in _STEPS:
            if step in kept:
                database.connection.register("kept", kept[step])
                database.execute(f"CREATE OR REPLACE TEMP TABLE {step} AS FROM kept")
                database.connection.unregister("kept")
            else:
                database.execute(f"CREATE OR REPLACE TEMP TABLE {step} AS {script(f'ages/{step}')}")
                kept[step] = database.connection.table(step).to_arrow_table()
        database.execute(
            """CREATE OR REPLACE TEMP MACRO failure_ages() AS TABLE
            SELECT failure_id, age_hours, from_meter FROM ages_at_failure"""
        )
        yield database


@cached_on_logs
def _kept_tables(workspace: Workspace) -> dict[str, object]:
    """A place for Arrow copies of the steps, which scan every delivery yet come out small."""
    return {}
