CREATE OR REPLACE TEMP MACRO hours_between(earlier, later) AS
    (epoch_us(later) - epoch_us(earlier)) / 3.6e9;

-- Deliveries with their defaults filled in, and the keys by which names match.
CREATE OR REPLACE TEMP VIEW delivery_rows AS
SELECT
    d.* EXCLUDE (quantity, hours_per_day, hours),
    lower(coalesce(d.product, 'Product')) AS product_key,
    lower(d.serial) AS serial_key,
    coalesce(d.quantity, 1) AS quantity,
    d.hours AS meter,
    coalesce(d.in_service, d.delivered + to_days(nullif(s.commissioning_delay_days, 0)), d.delivered) AS started,
    coalesce(d.delivered, d.in_service) + to_months(s.warranty_months) AS warranty_end,
    coalesce(d.hours_per_day, s.hours_per_day, 24) / 24 AS stated_duty,
    coalesce(s.reporting_fraction, 1) AS reporting_fraction,
    coalesce(s.scrapped_on_failure, false) AS scrapped_on_failure
FROM deliveries d
LEFT JOIN product_settings s ON s.product_key = lower(coalesce(d.product, 'Product'));
