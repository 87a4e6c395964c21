-- Each delivery's time in service, before one serial's overlapping spells are reconciled.
CREATE OR REPLACE TEMP VIEW stated_spells AS
WITH first_failures AS (
    SELECT m.delivery_id, min(f.failed) AS failed
    FROM matches m
    JOIN failures f ON f.id = m.failure_id
    JOIN product_settings s ON s.product_key = m.product_key
    WHERE s.scrapped_on_failure AND m.unit_quantity = 1
    GROUP BY 1
)
SELECT
    d.*,
    least(d.retired, f.failed) AS left_service,
    -- A meter stands still once its unit has left service.
    CASE WHEN d.meter IS NOT NULL THEN
        least(coalesce(d.hours_date, d.retired, date_trunc('day', i.imported_at)), left_service)
    END AS meter_read,
    least(left_service, d.warranty_end, meter_read) AS stopped
FROM delivery_rows d
JOIN imports i ON i.id = d.import_id
LEFT JOIN first_failures f ON f.delivery_id = d.id;
