"""Findings about how a transcript is written and read."""
