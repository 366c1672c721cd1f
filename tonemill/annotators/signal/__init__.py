"""Faults of the sound itself, found without a transcript."""
