"""A small synthetic Sixian corpus, since no real recording may be shipped."""
