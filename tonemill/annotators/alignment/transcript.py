"""What a transcript allows the audio to hold: its readings, and pauses between its words."""

from collections.abc import Iterator
from math import log
from typing import NamedTuple

from tonemill.annotators.alignment.network import START, Lattice, Links, Segment, weighted
from tonemill.annotators.alignment.sounds import PAUSE, UNKNOWN, Sounds, sounds_of
from tonemill.schemas.utterance import Utterance
from tonemill.schemas.words import Word

SILENT = Segment((PAUSE,))

_UNKNOWN_SYLLABLE = (UNKNOWN,) * 2
_PAUSE_BETWEEN_WORDS = -4.0
_PAUSE_IN_WORD = -12.0
_PRIOR_WEIGHT = 4.0  # Frames overlap, so their log likelihoods overstate the evidence.


class Reading(NamedTuple):
    """One way to say a word. `choice` counts in `Word.candidates` from 1; 0 is as tagged."""

    syllables: tuple[Sounds, ...]
    weight: float
    choice: int


class SpokenWord(NamedTuple):
    """A word as the aligner sees it."""

    readings: list[Reading]
    first_syllable: int | None
    """None for a word without syllables."""
    pause_after: float | None
    """The log probability of a pause; None if the transcript says that there is one."""


def spoken_words(utterance: Utterance) -> list[SpokenWord]:
    words, first = [], 0
    for word in utterance.words:
        readings = list(_readings(word, word.lang or utterance.lang))
        pause = 0.0 if word.punctuation_after else _PAUSE_BETWEEN_WORDS
        if readings[0].syllables[-1][-1].role == "phone":
            pause = _PAUSE_IN_WORD
        start = first if word.syllables else None
        words.append(SpokenWord(readings, start, None if word.silence_after else pause))
        first += len(word.syllables)
    return words


def _readings(word: Word, lang: str) -> Iterator[Reading]:
    """The tagged reading, then each candidate that sounds different when tones are ignored."""
    tagged = tuple(
        sounds_of(syllable.reading, lang) if syllable.reading else _UNKNOWN_SYLLABLE
        for syllable in word.syllables
    ) or (_UNKNOWN_SYLLABLE,)
    choices, priors = {tagged: 0}, {tagged: 0.0}
    for choice, candidate in enumerate(word.candidates, 1):
        if len(candidate.readings) == len(word.syllables) and candidate.prior > 0:
            syllables = tuple(sounds_of(reading, lang) for reading in candidate.readings)
            choices.setdefault(syllables, choice)
            priors[syllables] = priors.get(syllables, 0.0) + candidate.prior
    best = priors[tagged] = priors[tagged] or max(priors.values()) or 1.0
    for syllables, prior in priors.items():
        yield Reading(syllables, _PRIOR_WEIGHT * log(prior / best), choices[syllables])


def lattice_of(words: list[SpokenWord]) -> Lattice:
    """Every word in one of its readings, with optional pauses."""
    lattice = Lattice()
    links = [(START, 0.0), *add_pause(lattice, [(START, 0.0)])]
    for number, word in enumerate(words, 1):
        said: Links = []
        for reading in word.readings:
            ends = weighted(links, reading.weight)
            for place, segment in enumerate(segments_of(word, reading)):
                if place:
                    ends = ends + lattice.add(SILENT, weighted(ends, _PAUSE_IN_WORD))
                ends = lattice.add(segment, ends)
            said += ends
        pause = 0.0 if number == len(words) else word.pause_after or 0.0
        links = add_pause(lattice, weighted(said, pause))
        if word.pause_after is not None:
            links += said
    lattice.ends = links
    return lattice


def segments_of(word: SpokenWord, reading: Reading) -> Iterator[Segment]:
    for place, sounds in enumerate(reading.syllables):
        syllable = None if word.first_syllable is None else word.first_syllable + place
        yield Segment(sounds, syllable, reading.choice)


def add_pause(lattice: Lattice, after: Links) -> Links:
    return lattice.add(SILENT, after)
