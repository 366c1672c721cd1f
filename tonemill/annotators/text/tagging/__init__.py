"""Which part of speech each word is."""
