"""The DuckDB workspace: its schema, its migrations and all SQL over stored data."""
