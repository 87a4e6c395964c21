"""The parts of the Configurations page."""
