"""One module for each family of languages: its syllables, tones and schemes, as tables."""
