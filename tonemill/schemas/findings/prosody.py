"""Findings about tones and breaks."""
