"""The parts of the MTBF page."""
