-- The spans of age in which the units of `chosen_spells` were watched, and the failures that go with them.
-- A single unit that has failed has a history of its own. Each failure in a lot is taken to be on another
-- of its units, which gets a history numbered below zero. The other units have none, and can be merged.
CREATE OR REPLACE TEMP MACRO exact_age(hours) AS round(hours, 6);

CREATE OR REPLACE TEMP TABLE aged_failures AS
WITH placed AS (
    SELECT f.*, a.spell_id, a.on_calendar, a.from_meter, exact_age(a.calendar_age_hours) AS calendar_age,
        CASE WHEN f.delivery_id IS NOT NULL THEN exact_age(a.age_hours) END AS age,
        coalesce(f.unit_quantity > 1, false) AS in_lot,
        coalesce(f.failed::DATE < f.started::DATE, false) AS before_service
    FROM chosen_failures f
    JOIN ages_at_failure a ON a.failure_id = f.id
)
SELECT *,
    CASE WHEN in_lot THEN -id ELSE unit_id END AS history,
    -- A lot that has had more failures than it has units has none left to set apart.
    CASE WHEN in_lot AND age IS NOT NULL THEN
        greatest(0, least(
            quantity, unit_quantity - coalesce(sum(quantity) FILTER (age IS NOT NULL) OVER earlier, 0)
        ))
    END AS units_set_apart
FROM placed
WINDOW earlier AS (
    PARTITION BY delivery_id ORDER BY age, id ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING
);

CREATE OR REPLACE TEMP VIEW age_spans AS
WITH whole_spells AS NOT MATERIALIZED (
    SELECT s.id, s.unit_id, s.product, s.label, s.quantity, s.runs_from, s.duty,
        s.scrapped_on_failure AND s.meter IS NULL AS shrinks,
        exact_age(coalesce(e.earlier_hours, 0)) AS entry,
        exact_age(coalesce(e.earlier_hours, 0) + s.unit_hours) AS exit
    FROM chosen_spells s
    LEFT JOIN earlier_hours e ON e.delivery_id = s.id
),
failed_spells AS (
    SELECT spell_id AS id, max(age) AS oldest_failure FROM aged_failures WHERE in_scope GROUP BY 1
),
lots AS MATERIALIZED (
    FROM whole_spells WHERE quantity > 1 AND (shrinks OR id IN (SELECT id FROM failed_spells))
),
scrapped AS (
    SELECT l.*, o.quantity AS units,
        least(l.exit, exact_age(hours_until(o.runs_from, l.runs_from, o.runs_from, l.duty))) AS scrapped_at
    FROM lots l
    JOIN outages o ON o.delivery_id = l.id
    WHERE l.shrinks
),
set_apart AS (
    SELECT l.*, f.history, f.units_set_apart AS units, f.age,
        CASE WHEN l.shrinks THEN least(l.exit, f.calendar_age) ELSE l.exit END AS own_exit
    FROM lots l
    JOIN aged_failures f ON f.delivery_id = l.id
    WHERE f.units_set_apart > 0 AND f.in_scope
),
parts(product, label, history, entry, exit, units) AS (
    -- A unit was evidently still running when it failed, even if its meter or the clock says later.
    SELECT s.product, s.label,
        CASE WHEN s.quantity = 1 AND s.unit_id IN (SELECT history FROM aged_failures WHERE age IS NOT NULL)
            THEN s.unit_id
        END,
        s.entry, CASE WHEN s.quantity = 1 THEN greatest(s.exit, f.oldest_failure) ELSE s.exit END, s.quantity
    FROM whole_spells s LEFT JOIN failed_spells f USING (id)
    UNION ALL SELECT product, label, NULL, entry, exit, -units FROM scrapped
    UNION ALL SELECT product, label, NULL, entry, scrapped_at, units FROM scrapped
    UNION ALL SELECT product, label, NULL, entry, own_exit, -units FROM set_apart
    UNION ALL SELECT product, label, history, entry, greatest(own_exit, age), units FROM set_apart
)
SELECT product, label, history, entry, exit, sum(units)::DOUBLE AS units
FROM parts
WHERE exit > entry
GROUP BY ALL
HAVING sum(units) > 0;
