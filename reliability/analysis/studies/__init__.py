"""A study: saving and editing it, its evidence, and the verdict on each configuration."""
