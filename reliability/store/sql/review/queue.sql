-- A row a failure: how it stands and, while it is unreviewed, the category that the rules suggest.
-- `clues` holds what the logs say of each: its operating age, its keyword and its unit's delivery date.
WITH facts AS (
    SELECT c.*, k.* EXCLUDE (failure_id), s.life_limit_hours,
        coalesce(c.unit_quantity = 1, false) AS is_one_unit,
        -- What a failure is taken to have been when a later one on its unit is judged.
        CASE WHEN c.category IS NOT NULL THEN c.category WHEN c.relevant THEN k.keyword_category END AS taken_as
    FROM classified c
    JOIN clues k ON k.failure_id = c.id
    LEFT JOIN product_settings s ON s.product_key = c.product_key
),
precedents AS (
    SELECT id,
        min(failed) FILTER (taken_as = 'Intermittent') OVER same_fault AS first_intermittent,
        -- A worn-out item was replaced, so its successor's life began then.
        max(age_hours) FILTER (taken_as IN ('Premature wear-out', 'Acceptable wear-out')) OVER same_unit
            AS renewed_at
    FROM facts
    WHERE is_one_unit AND unit_id IN (SELECT unit_id FROM facts GROUP BY 1 HAVING count(*) > 1)
    WINDOW
        same_unit AS (PARTITION BY unit_id ORDER BY failed, id ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING),
        same_fault AS (
            PARTITION BY unit_id, part_key, mode_key ORDER BY failed, id
            ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING
        )
),
judged AS (
    SELECT f.*, p.first_intermittent, p.renewed_at,
        greatest(0, age_hours - coalesce(p.renewed_at, 0)) AS item_hours,
        failed::DATE - started::DATE AS days_in_service,
        CASE
            WHEN decided_in IS NOT NULL THEN NULL
            WHEN keyword_category = 'Intermittent' AND first_intermittent IS NOT NULL THEN 'repeat'
            WHEN keyword_category <> 'Premature wear-out' THEN 'keyword'
            WHEN keyword_category IS NULL AND days_in_service <= $commissioning_days
                AND failed::DATE >= least(delivered, started)::DATE THEN 'commissioning'
            WHEN life_limit_hours IS NOT NULL AND age_hours > 0 THEN 'life'
            WHEN keyword_category IS NOT NULL THEN 'keyword'
        END AS rule,
        CASE rule
            WHEN 'repeat' THEN 'Repeat intermittent'
            WHEN 'keyword' THEN keyword_category
            WHEN 'commissioning' THEN 'Commissioning'
            WHEN 'life' THEN if(item_hours > life_limit_hours, 'Acceptable wear-out', 'Premature wear-out')
        END AS suggested,
        CASE rule
            WHEN 'repeat' THEN format('Intermittent on this unit before, on {}.', first_intermittent::DATE)
            WHEN 'keyword' THEN format('The log says “{}”.', keyword)
            WHEN 'commissioning' THEN 'Failed ' || CASE
                WHEN days_in_service < 0 THEN 'between delivery and entering service.'
                WHEN days_in_service = 0 THEN 'on the day it entered service.'
                WHEN days_in_service = 1 THEN 'a day after entering service.'
                ELSE days_in_service || ' days after entering service.'
            END
            WHEN 'life' THEN format(
                'Ran {:,} h of a {:,} h life{}.',
                round(item_hours)::HUGEINT,
                round(life_limit_hours)::HUGEINT,
                if(renewed_at IS NULL, '', ' since it last wore out')
            )
        END AS suggested_because
    FROM facts f
    LEFT JOIN precedents p USING (id)
)
SELECT
    j.id, reference, coalesce(serial, unit_serial) AS serial, product, customer, batch, extra,
    failed, quantity, description, part, mode, part_key, mode_key, severity, age_hours, in_warranty,
    logged_category, log_conflicts, decided_in, category, relevant, reason, decided_by,
    decided_at, suggested, suggested_because, i.file, source_row,
    CASE WHEN decided_in IS NULL THEN 'Unreviewed' WHEN relevant THEN 'Counted' ELSE 'Excluded' END AS standing,
    -- Halved, to fit the signed integers that it travels in.
    (hash(concat_ws(
        chr(31), j.id, decision_id, standing, category, suggested, product, serial, failed, quantity, description,
        part, mode
    )) >> 1)::BIGINT AS stamp
FROM judged j
LEFT JOIN imports i ON i.id = j.import_id
