"""The catalogue on disk: its schema, building it, what it covers, and filters on it."""
