"""Everything that writes log rows: imports, changes by hand, and undoing either."""

from reliability.store.imports.storing import store_log

__all__ = ["store_log"]
