"""Telling what is written in letters from what has Han characters."""

_FIRST_HAN_BLOCK = "\u2e80"


def in_letters(text: str) -> bool:
    return bool(text) and max(text) < _FIRST_HAN_BLOCK
