"""The FMEDA page's own pieces."""
