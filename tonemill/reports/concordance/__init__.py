"""Finding words, readings, tags and tones in the tables, and showing them in context."""
