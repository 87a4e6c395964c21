"""The review of failures: the queue, the decisions made on it, their history, and its rules."""
