"""The parts library: merged rates, component entries, warranty apportioning and predictions."""
