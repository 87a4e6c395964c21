-- How old a serial already was when each of its spells began. Hours past a warranty count in no figure,
-- but they age the unit all the same.
WITH lived AS (
    SELECT id, unit_id, started, stopped, meter, lump, runs_from, duty,
        least(left_service, meter_read, lead(runs_from) OVER in_order) AS ran_until
    FROM spells
    WHERE repeated
    WINDOW in_order AS (PARTITION BY unit_id ORDER BY started, stopped, meter, id)
),
absences AS (
    SELECT delivery_id AS id, sum(hours_until(stopped, runs_from, stopped, duty)) AS hours_out
    FROM outages
    GROUP BY 1
)
SELECT
    id AS delivery_id,
    unit_id,
    runs_from,
    coalesce(
        sum(
            CASE WHEN isfinite(ran_until) THEN hours_until(ran_until, runs_from, ran_until, duty) ELSE 0 END
            + lump - coalesce(hours_out, 0)
        ) OVER earlier,
        0
    ) AS earlier_hours
FROM lived
LEFT JOIN absences USING (id)
WINDOW earlier AS (
    PARTITION BY unit_id ORDER BY started, stopped, meter, id ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING
)
