"""How parts fail: mode distributions from the failure log and from imported sources."""
