"""A table for people to read: a row for each word, and a blank line after each line of text."""

from collections.abc import Iterable, Sequence

from tonemill.reports.terminal import padded, printable, width
from tonemill.schemas.words import Word

_HEADER = ("word", "tag", "reading", "spoken")
_GAP = 2


def table(words: Sequence[Word]) -> str:
    if not words:
        return "\n"
    rows = [_HEADER, *map(_row, words)]
    widths = [max(map(width, column)) + _GAP for column in zip(*rows, strict=True)]
    lines = ("".join(map(padded, row, widths)).rstrip() for row in rows)
    return "\n".join([*lines, "", ""])


def _row(word: Word) -> tuple[str, ...]:
    guessed = any(syllable.reading_source == "guess" for syllable in word.syllables)
    return (
        printable(word.text),
        word.pos or "",
        _joined(syllable.reading for syllable in word.syllables) + "*" * guessed,
        _joined(syllable.surface for syllable in word.syllables),
    )


def _joined(values: Iterable[str | None]) -> str:
    return "-".join(value or "?" for value in values)
