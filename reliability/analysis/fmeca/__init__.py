"""FMECA: failure modes ranked by risk, their corrective actions, and their comparison with the field."""

from reliability.analysis.fmeca.example import add_example
from reliability.analysis.fmeca.field import attention
from reliability.analysis.fmeca.files import load_fmeca

__all__ = ["add_example", "attention", "load_fmeca"]
