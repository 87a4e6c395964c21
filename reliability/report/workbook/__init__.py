"""A study as a workbook whose formulas run from hours and failures to each verdict."""

from reliability.report.workbook.book import study_workbook

__all__ = ["study_workbook"]
