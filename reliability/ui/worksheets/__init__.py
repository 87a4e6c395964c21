"""Pieces that the FMECA and FMEDA pages share."""
