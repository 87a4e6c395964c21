"""Reports as PDF: Python chooses the words and figures, and ``report.typ`` lays them out."""
