"""The customer's next questions about a study's result, a module each."""
