"""Annotated text as `tonemill text` writes it and `tonemill train` reads it."""
