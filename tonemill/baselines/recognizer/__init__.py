"""A small recognizer that shows what a corpus can teach."""
