"""Pitch tracking and the repair of octave errors."""
