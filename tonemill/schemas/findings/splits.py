"""Findings about train, dev and test."""

from tonemill.schemas.findings.finding import Code

EMPTY_SPLIT = Code(
    "empty_split",
    "tables",
    "info",
    "A split is empty, because there are too few texts, recordings or speakers to divide.",
    "Raise split.dev and split.test, set split.by=utterance, or give the source a split column.",
)
