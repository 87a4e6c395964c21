"""How fast the fleet in service on a day goes on gathering hours."""

from dataclasses import dataclass
from datetime import date

from reliability.store.cache import cached_on_logs
from reliability.store.exposure import exposure
from reliability.store.workspace import Workspace


@dataclass(frozen=True)
class Pace:
    """Some of a product's units add ``hours_a_day`` between them, for ``days_left`` or else for good."""

    product: str
    hours_a_day: float
    days_left: int | None


@cached_on_logs
def fleet_pace(workspace: Workspace, as_of: date) -> tuple[Pace, ...]:
    """Units keep their duty until a known retirement or the end of their warranty, and none is added.

    A metered unit keeps its average duty. The units of a service summary are taken as all still running.
    """
    with exposure(workspace) as database:
        return database.records(
            Pace,
            """WITH in_service AS NOT MATERIALIZED (
                SELECT id, product, quantity, reporting_fraction, stopped,
                    CASE WHEN duty > 0 THEN duty WHEN meter IS NULL OR started IS NULL THEN stated_duty END
                        AS duty,
                    least(left_service, warranty_end)::DATE - $as_of::DATE AS days_left
                FROM spells_until($as_of)
                WHERE coalesce(runs_from::DATE <= $as_of, true) AND coalesce(days_left > 0, true)
            ),
            parts AS (
                SELECT product, quantity * duty * reporting_fraction AS duty, days_left FROM in_service
                UNION ALL
                -- Units scrapped out of a lot, which never come back.
                SELECT s.product, -o.quantity * s.duty * s.reporting_fraction, s.days_left
                FROM outages o JOIN in_service s ON s.id = o.delivery_id
                WHERE o.runs_from::DATE <= $as_of AND o.stopped IS NOT DISTINCT FROM s.stopped
                UNION ALL
                SELECT v.product,
                    v.units * coalesce(s.hours_per_day / 24 * s.reporting_fraction, 1), NULL
                FROM service_rows v LEFT JOIN product_settings s USING (product_key)
            )
            SELECT product, 24 * fsum(duty) AS hours_a_day, days_left
            FROM parts GROUP BY ALL HAVING hours_a_day > 1e-9 ORDER BY ALL""",
            as_of=as_of,
        )
