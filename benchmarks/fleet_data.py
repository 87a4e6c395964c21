"""Synthetic logs of any size, the same for the same size."""

from typing import NamedTuple

import duckdb
from peers import WORK

AS_OF = "2025-01-01"


class Form(NamedTuple):
    """A way of writing the same logs. ``columns`` are those of the deliveries."""

    columns: str = "* EXCLUDE (unit)"
    date_format: str = "%Y-%m-%d"
    quoted: bool = False


FORMS = {
    "plain": Form(),
    "few-columns": Form("product, serial, delivered, retired"),
    "kept-column": Form("* EXCLUDE (unit), 'Rev ' || draw(unit, 'revision', 5) AS revision"),
    "quoted": Form(quoted=True),
    "day-first": Form(date_format="%d/%m/%Y"),
}


def logs(units, form="plain"):
    """Paths of a delivery log of ``units`` rows and a failure log of a twentieth as many, made if missing."""
    deliveries, failures = (WORK / f"{log}-{units}-{form}.csv" for log in ("deliveries", "failures"))
    if failures.exists():
        return deliveries, failures
    WORK.mkdir(exist_ok=True)
    columns, date_format, quoted = FORMS[form]
    writing = f"DATEFORMAT '{date_format}'" + ", FORCE_QUOTE *" * quoted
    with duckdb.connect() as connection:
        connection.execute(
            f"""CREATE MACRO draw(unit, purpose, choices) AS (hash(unit || purpose) % choices)::INTEGER;
            CREATE VIEW units AS
            SELECT range AS unit, 'Model ' || draw(unit, 'product', 20) AS product,
                printf('SN%08d', unit) AS serial,
                DATE '2020-01-01' + draw(unit, 'delivered', 1700) AS delivered,
                if(draw(unit, 'retires', 10) = 0, delivered + 1 + draw(unit, 'stay', 900), NULL) AS retired,
                'Customer ' || draw(unit, 'customer', 50) AS customer, strftime(delivered, 'B%y%m') AS batch
            FROM range({units})"""
        )
        connection.execute(f"COPY (SELECT {columns} FROM units) TO ? ({writing})", [str(deliveries)])
        connection.execute(
            f"""COPY (SELECT printf('R-%d', unit) AS reference, serial,
                delivered + draw(unit, 'age', least(retired, DATE '{AS_OF}') - delivered) AS failed,
                [NULL, 'Part design', 'Equipment assembly', 'No fault found'][1 + draw(unit, 'cause', 4)]
                    AS category,
                ['No output', 'Noisy fan', 'Watchdog reset', 'Dropped on site'][1 + draw(unit, 'text', 4)]
                    AS description
            FROM units WHERE unit % 20 = 0) TO ? ({writing})""",
            [str(failures)],
        )
    return deliveries, failures
