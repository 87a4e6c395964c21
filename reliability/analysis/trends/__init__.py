"""How does reliability change with age and over time, and is anything going wrong?"""

from reliability.analysis.trends.findings import Finding, rate_findings
from reliability.analysis.trends.signals import attention
from reliability.stats.life.constant_rate import FALSE_ALARM_RATE, Kind

__all__ = ["FALSE_ALARM_RATE", "Finding", "Kind", "attention", "rate_findings"]
