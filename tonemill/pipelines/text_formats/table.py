"""A table for people to read: a row for each word, and a blank line after each line of text."""

import unicodedata
from collections.abc import Iterable, Sequence

from tonemill.schemas.words import Word

_HEADER = ("word", "tag", "reading", "spoken")
_GAP = 2


def table(words: Sequence[Word]) -> str:
    if not words:
        return "\n"
    rows = [_HEADER, *map(_row, words)]
    widths = [max(map(_width, column)) + _GAP for column in zip(*rows, strict=True)]
    lines = ("".join(map(_padded, row, widths)).rstrip() for row in rows)
    return "\n".join([*lines, "", ""])


def _row(word: Word) -> tuple[str, ...]:
    guessed = any(syllable.reading_source == "guess" for syllable in word.syllables)
    return (
        "".join(c if unicodedata.category(c) != "Cc" else repr(c)[1:-1] for c in word.text),
        word.pos or "",
        _joined(syllable.reading for syllable in word.syllables) + "*" * guessed,
        _joined(syllable.surface for syllable in word.syllables),
    )


def _joined(values: Iterable[str | None]) -> str:
    return "-".join(value or "?" for value in values)


def _padded(cell: str, width: int) -> str:
    return cell + " " * (width - _width(cell))


def _width(text: str) -> int:
    """In a terminal's columns: two for a Han character, none for a tone mark."""
    spacing = (c for c in text if not unicodedata.combining(c))
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in spacing)
