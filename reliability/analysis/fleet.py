"""What the fleet consists of: its products and their settings, its columns, and the rows behind a figure."""

from reliability.store.rows import Log, column_values, log_rows, row_count
from reliability.store.settings import product_settings, save_product_settings
from reliability.store.tallies import product_names, split_columns

__all__ = [
    "Log",
    "column_values",
    "log_rows",
    "product_names",
    "product_settings",
    "row_count",
    "save_product_settings",
    "split_columns",
]
