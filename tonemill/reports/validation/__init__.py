"""Checking the tables with Great Expectations, a batch of utterances at a time."""
