"""How words are read."""
