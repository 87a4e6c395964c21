-- The failures that are dated after the day on which that date was imported or typed, so can't be right.
SELECT f.id, f.import_id, f.source_row, coalesce(f.quantity, 1) AS quantity, f.failed::DATE AS day,
    greatest(i.imported_at, c.corrected_at)::DATE AS stated_on
FROM failures f
JOIN imports i ON i.id = f.import_id
LEFT JOIN (
    SELECT row_id, max(imported_at) AS corrected_at
    FROM corrections JOIN imports ON id = import_id
    WHERE log = 'failures' AND field = 'failed' AND lifted_in IS NULL
    GROUP BY row_id
) c ON c.row_id = f.id
WHERE day > stated_on
