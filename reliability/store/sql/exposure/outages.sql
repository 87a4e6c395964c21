-- Time that units spent out of service within their spells: away for repair, or scrapped out of a lot.
-- A metered spell has none, because its meter did not run then.
WITH absences AS MATERIALIZED (
    SELECT f.id, m.product_key, m.delivery_id, f.serial, f.failed, coalesce(f.quantity, 1) AS quantity,
        coalesce(s.scrapped_on_failure, false) AS scrapped,
        CASE WHEN scrapped THEN 'infinity' ELSE f.returned END AS back
    FROM failures f
    JOIN matches m ON m.failure_id = f.id
    LEFT JOIN product_settings s ON s.product_key = m.product_key
    WHERE back > f.failed
),
-- A failure that names only its product is taken from the newest unnumbered delivery before it.
placed AS MATERIALIZED (
    SELECT a.*, coalesce(r.unit_id, a.delivery_id) AS unit_id
    FROM absences a
    LEFT JOIN repeated_serials r ON r.id = a.delivery_id
    WHERE a.delivery_id IS NOT NULL
    UNION ALL
    SELECT a.*, lot.id
    FROM (SELECT * FROM absences WHERE delivery_id IS NULL AND serial IS NULL) a
    ASOF JOIN (
        SELECT product_key, started, arg_max(id, (quantity, -id)) AS id
        FROM delivery_rows
        WHERE serial IS NULL AND product_key IN (SELECT product_key FROM absences WHERE delivery_id IS NULL)
        GROUP BY ALL
    ) lot ON lot.product_key = a.product_key AND a.failed >= lot.started
),
within_spells AS (
    SELECT a.*, s.id AS spell_id, s.quantity AS spell_quantity, s.runs_from, s.stopped, s.duty,
        max(a.back) OVER earlier AS already_out_until,
        coalesce(sum(a.quantity) FILTER (a.scrapped) OVER earlier, 0) AS already_scrapped
    FROM spells s
    JOIN placed a ON a.unit_id = s.unit_id
    -- A single unit's scrapping has already ended its spell.
    WHERE s.meter IS NULL AND NOT (a.scrapped AND s.quantity = 1 AND a.delivery_id IS NOT NULL)
    WINDOW earlier AS (
        PARTITION BY s.id ORDER BY a.failed, a.id ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING
    )
)
SELECT
    spell_id AS delivery_id,
    greatest(0, least(quantity, spell_quantity - already_scrapped))::BIGINT AS quantity,
    greatest(failed, runs_from, CASE WHEN spell_quantity = 1 THEN already_out_until END) AS runs_from,
    least(nullif(back, 'infinity'), stopped) AS stopped,
    duty
FROM within_spells
WHERE spell_quantity > 1 OR coalesce(already_out_until < back, true)
