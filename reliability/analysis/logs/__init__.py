"""Getting logs into a workspace, and putting them right."""
