"""FMEDA: failure rates by safety class, and a safety function's probability of failure on demand."""

from reliability.analysis.fmeda.example import add_example
from reliability.analysis.fmeda.files import load_fmeda

__all__ = ["add_example", "load_fmeda"]
