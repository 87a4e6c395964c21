"""The parts library: imported part and mode records, component entries, and the parts named in the logs."""
