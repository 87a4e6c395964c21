"""The vocabulary that every other package shares: tables, categories, studies and errors."""
