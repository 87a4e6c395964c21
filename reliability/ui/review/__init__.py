"""The pieces of the Review failures page."""
