"""What the FMECA and FMEDA analyses share: reading a sheet, checking its rows, and their sources."""

from reliability.store.worksheets import Binder

__all__ = ["Binder"]
