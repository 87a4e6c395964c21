-- A row a failure, with its unit's operating hours at that moment where they can be told.
-- Where one serial's spells overlap, the earlier has the hours, so the failure is aged by that one.
WITH running_spells AS MATERIALIZED (
    SELECT f.id, f.failed, f.hours AS reading,
        coalesce(arg_max(covering.delivery_id, covering.runs_from), m.delivery_id) AS spell_id
    FROM failures f
    JOIN matches m ON m.failure_id = f.id
    LEFT JOIN earlier_hours own ON own.delivery_id = m.delivery_id AND own.runs_from > f.failed
    LEFT JOIN earlier_hours covering ON covering.unit_id = own.unit_id AND covering.runs_from <= f.failed
    GROUP BY f.id, f.failed, f.hours, m.delivery_id
),
placed AS MATERIALIZED (
    SELECT f.*, s.quantity AS spell_quantity, s.started, s.runs_from, s.duty, s.lump, s.meter_read,
        s.left_service, coalesce(e.earlier_hours, 0) AS earlier_hours
    FROM running_spells f
    LEFT JOIN (FROM spells WHERE id IN (SELECT spell_id FROM running_spells)) s ON s.id = f.spell_id
    LEFT JOIN earlier_hours e ON e.delivery_id = f.spell_id
),
-- Nothing says which unit of a lot was away, so a lot's units age together.
absences AS (
    SELECT p.id, sum(hours_until(p.failed, o.runs_from, o.stopped, o.duty)) AS hours_out
    FROM placed p
    JOIN outages o ON o.delivery_id = p.spell_id
    WHERE p.spell_quantity = 1
    GROUP BY 1
)
SELECT
    id AS failure_id,
    spell_id,
    -- A meter is never extrapolated, and a total without dates says nothing of the days before its end.
    spell_id IS NOT NULL AND started IS NOT NULL AND lump = 0
        AND NOT coalesce(failed::DATE > meter_read::DATE AND meter_read IS DISTINCT FROM left_service, false)
        AS on_calendar,
    CASE
        WHEN on_calendar
            THEN hours_until(failed, runs_from, least(left_service, meter_read), duty) - coalesce(hours_out, 0)
        WHEN failed::DATE >= left_service::DATE AND meter_read = left_service THEN lump
    END + earlier_hours AS calendar_age_hours,
    -- As with a delivery's meter, one that reads lower than the hours already run is a new one.
    coalesce(reading + CASE WHEN reading < earlier_hours THEN earlier_hours ELSE 0 END, calendar_age_hours)
        AS age_hours,
    reading IS NOT NULL AS from_meter
FROM placed
LEFT JOIN absences USING (id)
