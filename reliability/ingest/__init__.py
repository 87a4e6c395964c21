"""Bytes in, checked tables and their problems out."""

from reliability.ingest.dates import written_month
from reliability.ingest.reader import check_mapping_used, peek, read_logs, read_table, records

__all__ = ["check_mapping_used", "peek", "read_logs", "read_table", "records", "written_month"]
