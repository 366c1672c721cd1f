"""Findings about the signal, and about how a transcript fits it."""
