"""What the languages are: syllables, romanizations, tones and dictionaries."""
