"""One module a command, named after it. Each offers ``command`` and only calls ``analysis``."""
