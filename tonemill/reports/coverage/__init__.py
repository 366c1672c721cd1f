"""What the lexicon knows of a corpus, and what the corpus has of its language."""
