"""The FMECA page's own pieces."""
