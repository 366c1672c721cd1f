"""Words and their readings, in layers: built in, imported and the user's own."""
