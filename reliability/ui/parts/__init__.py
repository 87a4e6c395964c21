"""The pieces of the Parts library page."""
