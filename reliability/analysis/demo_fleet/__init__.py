"""A synthetic fleet with a known truth, as two ordinary CSV logs."""

from reliability.analysis.demo_fleet.generator import demo_logs
from reliability.analysis.demo_fleet.truth import DEMO_SETTINGS

__all__ = ["DEMO_SETTINGS", "demo_logs"]
