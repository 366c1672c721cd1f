"""The one syllable type that every language and scheme goes through."""

from typing import NamedTuple

NEUTRAL_TONE = "0"
"""The surface tone of a neutral syllable, in every language. No citation form has it."""


class Syllable(NamedTuple):
    """Spelled as in the tables: `Syllable("ts", "iah", "8")` is `tsiah8`."""

    initial: str
    final: str
    tone: str

    def __str__(self) -> str:
        return f"{self.initial}{self.final}{self.tone}"


def letters_of(reading: str) -> str:
    """`tsiah` of `tsiah8`."""
    return reading.rstrip("0123456789")


def tone_of(reading: str) -> str:
    return reading[len(letters_of(reading)) :]
