-- Each delivery's hours up to a moment. `run_hours` were run by all its units together;
-- `hours` are those that count, once the reporting fraction is applied.
CREATE OR REPLACE TEMP MACRO spells_until(moment) AS TABLE
SELECT
    s.* EXCLUDE (product),
    p.product,
    coalesce(s.started::DATE <= moment::DATE, true) AS has_started,
    greatest(0,
        s.quantity * (
            hours_until(moment::TIMESTAMP, s.runs_from, s.stopped, s.duty)
            + CASE WHEN s.lump_at::DATE > moment::DATE THEN 0 ELSE s.lump END
        ) - coalesce(o.hours_out, 0)
    ) AS run_hours,
    run_hours * s.reporting_fraction AS hours
FROM spells s
JOIN products p USING (product_key)
LEFT JOIN (
    SELECT delivery_id, sum(quantity * hours_until(moment::TIMESTAMP, runs_from, stopped, duty)) AS hours_out
    FROM outages
    GROUP BY 1
) o ON o.delivery_id = s.id;

CREATE OR REPLACE TEMP VIEW service_rows AS
SELECT
    v.* EXCLUDE (product, hours),
    p.*,
    NULL::VARCHAR AS batch,
    v.hours * coalesce(s.reporting_fraction, 1) AS hours
FROM service v
JOIN products p ON p.product_key = lower(v.product)
LEFT JOIN product_settings s ON s.product_key = p.product_key;

-- A row a failure, as it stands: a person's decision, else the log's, else unreviewed and so relevant.
-- `product` is null for an unmatched failure.
CREATE OR REPLACE TEMP VIEW classified AS
WITH latest AS (
    SELECT * FROM decisions QUALIFY row_number() OVER (PARTITION BY failure_id ORDER BY id DESC) = 1
),
logged AS (
    SELECT t.text, k.category, k.relevant
    FROM (SELECT DISTINCT category AS text FROM failures) t
    LEFT JOIN cause_codes c ON c.code = lower(t.text)
    JOIN category_spellings k
        ON k.spelling = regexp_replace(lower(coalesce(c.category, t.text)), '[^\pL\pN]', '', 'g')
)
SELECT
    f.* EXCLUDE (product, quantity, category, relevant, customer, batch, extra, delivery_id),
    m.* EXCLUDE (failure_id, unit_customer, unit_batch, unit_extra),
    p.product,
    f.product AS stated_product,
    coalesce(r.unit_id, m.delivery_id) AS unit_id,
    coalesce(f.quantity, 1) AS quantity,
    coalesce(m.unit_customer, f.customer) AS customer,
    coalesce(m.unit_batch, f.batch) AS batch,
    map_concat(f.extra, m.unit_extra) AS extra,
    coalesce(f.failed::DATE <= m.warranty_end::DATE, true) AS in_warranty,
    f.category AS logged_category,
    f.relevant AS logged_relevant,
    coalesce(l.relevant <> f.relevant, false) AS log_conflicts,
    CASE
        WHEN d.relevant IS NOT NULL THEN 'review'
        WHEN NOT log_conflicts AND coalesce(l.relevant, f.relevant) IS NOT NULL THEN 'log'
    END AS decided_in,
    CASE decided_in WHEN 'review' THEN d.category WHEN 'log' THEN l.category END AS category,
    CASE decided_in WHEN 'review' THEN d.relevant WHEN 'log' THEN coalesce(l.relevant, f.relevant) ELSE true END
        AS relevant,
    d.id AS decision_id,
    CASE decided_in WHEN 'review' THEN d.reason END AS reason,
    CASE decided_in WHEN 'review' THEN d.decided_by END AS decided_by,
    CASE decided_in WHEN 'review' THEN d.decided_at END AS decided_at
FROM failures f
JOIN matches m ON m.failure_id = f.id
LEFT JOIN products p ON p.product_key = m.product_key
LEFT JOIN repeated_serials r ON r.id = m.delivery_id
LEFT JOIN latest d ON d.failure_id = f.id
LEFT JOIN logged l ON l.text = f.category;

-- The failures that enter a figure on a given day, relevant or not.
CREATE OR REPLACE TEMP MACRO failures_until(as_of) AS TABLE
SELECT * FROM classified WHERE failed::DATE <= as_of::DATE AND in_warranty;
