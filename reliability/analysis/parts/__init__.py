"""The parts library: merged rates, component entries, warranty apportioning and predictions."""

from reliability.analysis.parts.example import add_example
from reliability.analysis.parts.prediction import Prediction, attention, predictions

__all__ = ["Prediction", "add_example", "attention", "predictions"]
