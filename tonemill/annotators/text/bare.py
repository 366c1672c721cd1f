"""Telling whether two transcripts say the same."""

import unicodedata


def bare(text: str) -> str:
    """The text without punctuation, spacing, width or case."""
    folded = unicodedata.normalize("NFKC", text).casefold()
    return "".join(letter for letter in folded if unicodedata.category(letter)[0] not in "PZC")
