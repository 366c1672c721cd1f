"""Two small synthesizers, to hear what the labels teach."""
