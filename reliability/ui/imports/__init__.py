"""The pieces of the Import page."""
