"""The user's questions, answered from stored data and statistics. Every front end calls these."""
