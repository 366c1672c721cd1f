"""The sounds that the models know, and what phonetics says about each.

A final is modelled as its glide, vowel and coda. Some fifty sounds then cover a language, so a
rare final is as well trained as a common one, and languages share the sounds that they share.
"""

import unicodedata
from collections.abc import Sequence
from functools import cache
from typing import Literal, NamedTuple

from tonemill.lexicons.languages import get_language
from tonemill.schemas.utterance import SILENCE, UNKNOWN_SPEECH

Role = Literal["initial", "glide", "nucleus", "offglide", "coda", "phone", "other"]
Manner = Literal["silence", "voiceless", "sonorant", "vowel", "unknown"]


class Sound(NamedTuple):
    """An IPA segment in its place in the syllable, or a label of `--lang phones`."""

    symbol: str
    role: Role

    @property
    def states(self) -> int:
        """How many 10 ms frames it lasts at least."""
        if self == GLOTTAL_CODA:
            return 1  # Often dropped inside a phrase.
        return 2 if self.role in ("glide", "offglide", "coda") else 3


Sounds = tuple[Sound, ...]

PAUSE = Sound(SILENCE, "other")
GLOTTAL_CODA = Sound("ʔ", "coda")
UNKNOWN = Sound(UNKNOWN_SPEECH, "other")

_VOWELS_BY_OPENNESS = "aɑæɐɛɔʌeoəɤøɚɪʊɨɯɿʅiuy"
_LETTER_CLASSES = {
    "vowel": _VOWELS_BY_OPENNESS,
    "open": "aɑæɐɛɔʌ",
    "close": "ɪʊɨɯɿʅiuyjwɥ",
    "front": "æɛeøɪiyjɥ",
    "rounded": "ɔoøʊuywɥ",
    "central": "aɐəɤɚɨɯɿʅ",
    "stop": "ptʈckqʔbdgɡ",
    "fricative": "fθsʃɕʂxhvðzʒʑʐ",
    "sibilant": "sʃɕʂzʒʑʐ",
    "nasal": "mnɲȵŋ\N{COMBINING TILDE}",
    "aspirated": "ʰh",
    "labial": "pbmfvʋ",
    "coronal": "tdnlsz",
    "palatal": "ʃʒɕʑɲȵʈʂʐɻ",
    "velar": "kgɡŋx",
    "glottal": "ʔh",
    "voiceless": "ptʈckqʔfθsʃɕʂxh",
}


@cache
def sounds_of(reading: str, lang: str) -> Sounds:
    """The sounds of a syllable, its initial first."""
    language = get_language(lang)
    if language.family == "phones":
        return (PAUSE if reading == SILENCE else Sound(reading, "phone"),)
    symbols = language.sounds(reading)
    if language.split(reading).initial and len(symbols) > 1:
        return (Sound(symbols[0], "initial"), *_rhyme(symbols[1:]))
    return tuple(_rhyme(symbols)) if symbols else (UNKNOWN,)


def _rhyme(symbols: Sequence[str]) -> list[Sound]:
    """The most open vowel is the nucleus. Without a vowel, the first consonant is."""
    openness = [_VOWELS_BY_OPENNESS.find(_letters(symbol)[0]) for symbol in symbols]
    vowels = [place for place, rank in enumerate(openness) if rank >= 0]
    nucleus = min(vowels, key=lambda place: openness[place], default=0)
    sounds = [Sound(symbol, "glide") for symbol in symbols[:nucleus]]
    sounds.append(Sound(symbols[nucleus], "nucleus"))
    for place in range(nucleus + 1, len(symbols)):
        sounds.append(Sound(symbols[place], "offglide" if place in vowels else "coda"))
    return sounds


@cache
def classes_of(sound: Sound) -> frozenset[str]:
    """The phonetic classes of a sound. A label of `--lang phones` may mean anything."""
    if sound.role in ("phone", "other"):
        return frozenset()
    letters = set(_letters(sound.symbol))
    classes = {name for name, members in _LETTER_CLASSES.items() if letters & set(members)}
    return frozenset({*classes, sound.role})


def manner_of(sound: Sound) -> Manner:
    """What level and voicing can tell of a sound before anything is trained."""
    if sound == PAUSE:
        return "silence"
    if not (classes := classes_of(sound)):
        return "unknown"
    if "vowel" in classes:
        return "vowel"
    return "voiceless" if "voiceless" in classes else "sonorant"


def _letters(symbol: str) -> str:
    return unicodedata.normalize("NFD", symbol)
