"""Bytes in, checked tables and their problems out."""

from reliability.ingest.reader import read_table, records

__all__ = ["read_table", "records"]
