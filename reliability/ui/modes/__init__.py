"""The pieces of the Failure modes page."""
