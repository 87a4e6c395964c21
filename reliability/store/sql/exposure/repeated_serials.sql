-- The rows of serials that were delivered more than once, each with what its earlier spells cover.
-- Finding them by hash first keeps the window, which sorts, away from the rest of a large fleet.
WITH single_units AS NOT MATERIALIZED (
    SELECT *, hash(product_key, serial_key) AS fingerprint
    FROM stated_spells
    WHERE serial IS NOT NULL AND quantity = 1
)
SELECT
    id,
    min(id) OVER unit AS unit_id,
    max(coalesce(stopped, 'infinity')) FILTER (started IS NOT NULL) OVER earlier AS covered_until,
    max(meter) OVER earlier AS earlier_meter
FROM single_units
WHERE fingerprint IN (
    SELECT hash(lower(coalesce(product, 'Product')), lower(serial))
    FROM deliveries
    WHERE serial IS NOT NULL
    GROUP BY 1
    HAVING count(*) > 1
)
WINDOW
    unit AS (PARTITION BY product_key, serial_key),
    earlier AS (
        PARTITION BY product_key, serial_key ORDER BY started, stopped, meter, id
        ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING
    )
