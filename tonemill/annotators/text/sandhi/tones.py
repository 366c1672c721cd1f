"""What the rules of every language share."""

from string import digits

from tonemill.annotators.text.characters import QUOTES
from tonemill.schemas.words import SpokenSyllable, Word

NEUTRAL = "0"

Tones = tuple[str, ...]
"""The tones that a syllable may be spoken in, the likeliest first. Empty without a reading."""


def letters_of(syllable: SpokenSyllable) -> str:
    return (syllable.reading or "").rstrip(digits)


def tone_of(syllable: SpokenSyllable) -> str:
    reading = syllable.reading or ""
    return reading[len(reading.rstrip(digits)) :]


def ends_clause(word: Word) -> bool:
    """Speech runs on through quotation marks, and stops at any other punctuation."""
    return word.silence_after or not QUOTES.issuperset(word.punctuation_after or "")


def with_tone(reading: str, tone: str) -> str:
    return reading.rstrip(digits) + tone
