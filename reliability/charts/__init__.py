"""Results as Altair charts, the same on screen and in a report."""
