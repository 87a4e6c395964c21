-- A row a delivery. Each of its units gains `duty` operating hours per calendar hour from `runs_from`
-- to `stopped` (null: still running). A meter total with no span to spread over is a `lump` instead.
CREATE OR REPLACE TEMP VIEW spells AS
WITH reconciled AS (
    SELECT
        s.*,
        coalesce(r.unit_id, s.id) AS unit_id,
        r.id IS NOT NULL AS repeated,
        coalesce(r.covered_until > s.started, false) AS overlaps_earlier,
        CASE WHEN s.started IS NOT NULL THEN greatest(s.started, r.covered_until) END AS runs_from,
        -- A meter keeps counting from one spell to the next, unless it reads lower: then it is a new one.
        coalesce(s.meter >= r.earlier_meter, false) AS meter_continues,
        s.meter - CASE WHEN meter_continues THEN r.earlier_meter ELSE 0 END AS meter_gain,
        CASE WHEN meter_continues THEN runs_from ELSE s.started END AS meter_from,
        coalesce(meter_from < s.meter_read, false) AS meter_has_span
    FROM stated_spells s
    LEFT JOIN repeated_serials r USING (id)
)
SELECT
    * EXCLUDE (meter_continues, meter_gain, meter_from, meter_has_span),
    CASE
        WHEN meter IS NULL THEN stated_duty
        WHEN meter_has_span THEN meter_gain / hours_between(meter_from, meter_read)
        ELSE 0
    END AS duty,
    CASE WHEN meter IS NULL OR meter_has_span THEN 0 ELSE meter_gain END AS lump,
    CASE WHEN started IS NULL THEN coalesce(hours_date, retired) ELSE greatest(started, meter_read) END AS lump_at
FROM reconciled;

-- The operating hours of one unit up to a moment: the one formula under every figure.
CREATE OR REPLACE TEMP MACRO hours_until(moment, runs_from, stopped, duty) AS
    CASE WHEN runs_from < least(stopped, moment)
        THEN duty * hours_between(runs_from, least(stopped, moment))
        ELSE 0
    END;
