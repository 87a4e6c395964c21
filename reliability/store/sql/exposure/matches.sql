-- A row a failure: the product, and where it can be told the delivery, that it belongs to.
WITH keyed AS MATERIALIZED (
    SELECT f.id, f.failed, f.delivery_id, lower(f.serial) AS serial_key, lower(f.batch) AS batch_key,
        coalesce(p.product_key, (SELECT min(product_key) FROM products HAVING count(*) = 1)) AS product_key
    FROM failures f
    LEFT JOIN products p ON p.product_key = lower(f.product)
),
-- Excel strips leading zeros, so serials meet without them, and an exact match wins.
by_serial AS MATERIALIZED (
    SELECT f.id, d.id AS delivery_id, d.product_key || chr(0) || d.serial_key AS unit,
        d.serial_key = f.serial_key AS exact,
        coalesce(d.product_key = f.product_key, true) AS product_agrees,
        2 * product_agrees::INTEGER + exact::INTEGER AS merit,
        (
            coalesce(d.started::DATE <= f.failed, true),
            coalesce(d.retired >= f.failed::DATE, true),
            -abs(coalesce(hours_between(d.started, f.failed), 0)),
            -d.id
        ) AS spell_fit
    FROM delivery_rows d
    -- Trimming is slow, and few serials need it.
    JOIN keyed f ON ltrim(f.serial_key, '0') = if(d.serial_key ^@ '0', ltrim(d.serial_key, '0'), d.serial_key)
    WHERE f.delivery_id IS NULL AND (exact OR product_agrees)
),
serial_matches AS (
    SELECT id,
        CASE WHEN min(unit) = max(unit) THEN arg_max(delivery_id, spell_fit) END AS delivery_id,
        CASE
            WHEN min(unit) <> max(unit) THEN 'ambiguous serial'
            WHEN NOT bool_and(product_agrees) THEN 'serial of another product'
            WHEN NOT bool_and(exact) THEN 'leading zeros'
            ELSE 'serial'
        END AS matched_by
    FROM by_serial
    SEMI JOIN (SELECT id, max(merit) AS merit FROM by_serial GROUP BY id) best USING (id, merit)
    GROUP BY id
),
lots AS (
    SELECT product_key, lower(batch) AS batch_key, min(id) AS delivery_id
    FROM delivery_rows
    WHERE serial IS NULL AND lower(batch) IN (SELECT batch_key FROM keyed WHERE serial_key IS NULL)
    GROUP BY ALL
    HAVING count(*) = 1
),
placed AS MATERIALIZED (
    SELECT f.id, f.product_key,
        coalesce(f.delivery_id, s.delivery_id, l.delivery_id) AS delivery_id,
        CASE
            WHEN f.delivery_id IS NOT NULL THEN 'own row'
            WHEN f.serial_key IS NOT NULL THEN coalesce(s.matched_by, 'unknown serial')
            WHEN l.delivery_id IS NOT NULL THEN 'lot'
            ELSE 'product'
        END AS matched_by
    FROM keyed f
    LEFT JOIN serial_matches s USING (id)
    LEFT JOIN lots l ON f.serial_key IS NULL AND l.product_key = f.product_key AND l.batch_key = f.batch_key
)
SELECT
    f.id AS failure_id,
    coalesce(d.product_key, f.product_key) AS product_key,
    d.id AS delivery_id,
    f.matched_by,
    d.serial AS unit_serial,
    d.quantity AS unit_quantity,
    d.customer AS unit_customer,
    d.batch AS unit_batch,
    d.extra AS unit_extra,
    d.started,
    d.retired,
    d.warranty_end
FROM placed f
LEFT JOIN (SELECT * FROM delivery_rows WHERE id IN (SELECT delivery_id FROM placed)) d ON d.id = f.delivery_id
