-- NPRD-95's merge: the geometric mean of the rates of the records that have one, times those records' share of
-- all the hours. Where nothing failed it is one failure over the hours, as an upper bound.
-- Reads `chosen`, the records to merge. The caller fills in whether to roll up by quality and environment too.
WITH points AS MATERIALIZED (
    -- A source's records are summed first. A bare rate has nothing to sum, and stands for a million hours.
    SELECT
        lower(description) AS key,
        arg_min(description, position) AS spelled,
        min(position) AS position,
        quality, environment, unit,
        sum(coalesce(exposure, 1e6)) AS exposure,
        coalesce(sum(failures) FILTER (bare_rate IS NULL), 0) AS failures,
        count(*) AS records,
        coalesce(min(bare_rate), nullif(1e6 * sum(failures) / sum(exposure), 0)) AS rate
    FROM chosen
    GROUP BY key, quality, environment, unit, lower(source), CASE WHEN bare_rate IS NOT NULL THEN position END
),
descriptions AS MATERIALIZED (
    SELECT key, string_split(arg_min(spelled, position), ', ') AS levels, min(position) AS position
    FROM points
    GROUP BY key
),
ancestors AS MATERIALIZED (
    SELECT key, array_to_string(levels[:depth], ', ') AS description, position
    FROM descriptions, range(1, 5) t(depth)
    WHERE depth < len(levels)
),
-- Each description counts on its own, and in the summary of every level that has sub-types.
members AS (
    SELECT key, array_to_string(levels, ', ') AS description, false AS summary, position FROM descriptions
    UNION ALL
    SELECT key, description, true, position FROM ancestors
    UNION ALL
    SELECT key, array_to_string(levels, ', '), true, position
    FROM descriptions WHERE key IN (SELECT lower(description) FROM ancestors)
),
merged AS (
    SELECT
        arg_min(m.description, m.position) AS description,
        summary, unit, {columns},
        exp(avg(ln(rate))) AS geometric_mean,
        min(rate) AS lowest,
        max(rate) AS highest,
        count(rate) AS points,
        sum(exposure) AS exposure,
        coalesce(sum(exposure) FILTER (rate IS NOT NULL), 0) AS failing_exposure,
        sum(failures)::BIGINT AS failures,
        sum(records)::BIGINT AS records
    FROM members m
    JOIN points USING (key)
    GROUP BY lower(m.description), summary, unit {groups}
)
SELECT *, coalesce(geometric_mean * failing_exposure, 1e6) / exposure AS rate, points = 0 AS upper_bound
FROM merged
