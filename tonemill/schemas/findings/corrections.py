"""Findings about the files in `corrections/`."""
