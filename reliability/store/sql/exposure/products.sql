-- Every product that has hours, spelled as it was first seen.
SELECT lower(product) AS product_key, arg_min(product, (source, first_id)) AS product
FROM (
    SELECT coalesce(product, 'Product') AS product, 1 AS source, min(id) AS first_id FROM deliveries GROUP BY 1
    UNION ALL
    SELECT product, 2, min(id) FROM service GROUP BY 1
)
GROUP BY 1
