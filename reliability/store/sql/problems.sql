-- Doubts about the stored rows as of a day. Only the first two kinds keep a row from counting.
-- `weight` orders them: first what may flatter a figure most.
WITH counted AS MATERIALIZED (
    SELECT * EXCLUDE (extra), failed::DATE AS day FROM failures_until($as_of)
),
busy_days AS (
    SELECT unit_id, day, count(*) AS that_day FROM counted GROUP BY ALL HAVING that_day > 1
),
found AS (
    SELECT 1 AS weight, import_id, source_row, header, 'Set aside: ' || reason AS message
    FROM set_aside WHERE NOT settled
    UNION ALL
    SELECT 1, import_id, source_row, 'failed',
        'Dated in the future: ' || day || ' is after the day of its import, ' || stated_on
        || '. This failure is in no figure before that date, so correct it.'
    FROM postdated
    UNION ALL
    SELECT 2, import_id, source_row, CASE WHEN serial IS NULL THEN 'product' ELSE 'serial' END,
        CASE
            WHEN matched_by = 'ambiguous serial' THEN 'Serial “' || serial || '” fits more than one unit'
            WHEN serial IS NOT NULL THEN 'Serial “' || serial || '” is not in the deliveries'
            WHEN stated_product IS NOT NULL THEN 'Product “' || stated_product || '” is not in the deliveries'
            ELSE 'It names no serial or product'
        END || CASE
            WHEN product IS NULL THEN ', so this failure is unmatched: it counts in the fleet total only.'
            ELSE '. The failure counts against ' || product || '.'
        END
    FROM counted
    WHERE delivery_id IS NULL AND (product IS NULL OR serial IS NOT NULL OR lower(stated_product) <> product_key)
    UNION ALL
    SELECT 3, import_id, source_row, 'product',
        'The log says “' || stated_product || '”, but serial “' || serial || '” was delivered as '
        || product || '. The failure counts against ' || product || '.'
    FROM counted WHERE matched_by = 'serial of another product'
    UNION ALL
    SELECT 3, import_id, source_row, 'relevant',
        'The category “' || logged_category || '” and the relevant column disagree, so this failure is unreviewed.'
    FROM counted WHERE log_conflicts AND decided_in IS NULL
    UNION ALL
    SELECT 4, import_id, min(source_row), 'category',
        '“' || logged_category || '” is not a known category, which leaves ' || sum(quantity)
        || ' unreviewed. It can be mapped to one under Review failures.'
    FROM counted WHERE logged_category IS NOT NULL AND decided_in IS NULL AND NOT log_conflicts
    GROUP BY import_id, logged_category
    UNION ALL
    SELECT 5, import_id, source_row, 'failed',
        'Dated ' || failed::DATE || CASE
            WHEN failed::DATE < started::DATE THEN ', before the unit entered service on ' || started::DATE
            ELSE ', after the unit was retired on ' || retired::DATE
        END || '. It still counts.'
    FROM counted WHERE failed::DATE < started::DATE OR failed::DATE > retired::DATE
    UNION ALL
    SELECT 5, import_id, source_row, 'returned',
        'Back in service on ' || returned::DATE || ', before it failed. No time out of service is taken off.'
    FROM counted WHERE returned::DATE < failed::DATE
    UNION ALL
    SELECT 6, import_id, source_row, 'failed',
        'Serial “' || unit_serial || '” has ' || that_day || ' failures on ' || failed::DATE || '. All of them count.'
    FROM counted JOIN busy_days USING (unit_id, day) WHERE unit_quantity = 1 AND unit_serial IS NOT NULL
    UNION ALL
    SELECT 7, import_id, source_row, 'serial',
        'Serial “' || serial || '” is taken as “' || unit_serial || '”, which differs only in leading zeros.'
    FROM counted WHERE matched_by = 'leading zeros'
    UNION ALL
    SELECT 5, import_id, source_row, 'retired',
        'Retired on ' || retired::DATE || ', before it entered service on ' || started::DATE || '.'
        || CASE WHEN meter IS NULL THEN ' It adds no hours.' ELSE '' END
    FROM delivery_rows WHERE retired IS NOT NULL AND retired::DATE < started::DATE
    UNION ALL
    SELECT 6, import_id, source_row, 'serial',
        'Serial “' || serial || '” was already in service on ' || started::DATE || '. The overlap counts once.'
    FROM delivery_rows JOIN repeated_serials USING (id) WHERE covered_until > started
    UNION ALL
    SELECT 4, import_id, min(source_row), 'hours',
        'Meter totals with no start date (' || count(*) || ' here) can''t be cut back to ' || $as_of || '. '
        || CASE WHEN coalesce(hours_date, retired) IS NULL
            THEN 'They count in full.' ELSE 'These were read later, and are left out.' END
    FROM delivery_rows d JOIN imports i ON i.id = d.import_id
    WHERE delivered IS NULL AND in_service IS NULL AND meter IS NOT NULL
        AND coalesce(hours_date, retired, i.imported_at)::DATE > $as_of
    GROUP BY import_id, coalesce(hours_date, retired) IS NULL
    UNION ALL
    SELECT 2, import_id, min(source_row), 'product',
        min(product) || ' has both deliveries and a service summary, and their hours and failures are added '
        || 'together. If they are of the same units, undo one of the imports.'
    FROM service
    WHERE EXISTS (FROM delivery_rows d WHERE d.product_key = lower(service.product))
    GROUP BY import_id, lower(product)
    UNION ALL
    SELECT 4, import_id, source_row, header, message FROM import_notes
)
SELECT i.file, source_row, header, message, count(*) OVER () AS all_found
FROM found JOIN imports i ON i.id = import_id
ORDER BY weight, import_id, source_row, message
LIMIT $most
