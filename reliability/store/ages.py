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

from reliability.store.cache import derive_from_logs
from reliability.store.database import Database, script
from reliability.store.exposure import exposure
from reliability.store.workspace import Workspace

_STEPS = ("earlier_hours", "ages_at_failure")


@contextmanager
def ages(workspace: Workspace) -> Iterator[Database]:
    with exposure(workspace) as database:
        derive_from_logs(workspace, _define)
        yield database


def _define(database: Database) -> None:
    for step in _STEPS:
        database.execute(f"CREATE OR REPLACE TEMP TABLE {step} AS {script(f'ages/{step}')}")
    database.execute(
        """CREATE OR REPLACE TEMP MACRO failure_ages() AS TABLE
        SELECT failure_id, age_hours, from_meter FROM ages_at_failure"""
    )
