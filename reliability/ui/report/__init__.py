"""The pieces of the Report and Present pages."""
