"""What the rules of every language share."""

from functools import lru_cache

from tonemill.annotators.text.characters import QUOTES
from tonemill.lexicons.syllable import letters_of
from tonemill.schemas.words import SpokenSyllable, Word

Tones = tuple[str, ...]
"""The tones that a syllable may be spoken in, the likeliest first. Empty without a reading."""


@lru_cache(maxsize=1 << 13)
def letters_and_tone(reading: str) -> tuple[str, str]:
    letters = letters_of(reading)
    return letters, reading[len(letters) :]


def tone_of(syllable: SpokenSyllable) -> str:
    return letters_and_tone(syllable.reading or "")[1]


def ends_clause(word: Word) -> bool:
    """Speech runs on through quotation marks, and stops at any other punctuation."""
    return word.silence_after or not QUOTES.issuperset(word.punctuation_after or "")


def with_tone(reading: str, tone: str) -> str:
    return letters_of(reading) + tone
