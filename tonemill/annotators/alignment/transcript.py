"""What a transcript allows the audio to hold: its readings, and pauses between its words."""

from collections import defaultdict
from collections.abc import Iterator
from math import log
from typing import NamedTuple

from tonemill.annotators.alignment.features import STEP
from tonemill.annotators.alignment.network import START, Lattice, Links, Segment, weighted
from tonemill.annotators.alignment.sounds import GLOTTAL_CODA, PAUSE, UNKNOWN, Sounds, sounds_of
from tonemill.schemas.utterance import Utterance
from tonemill.schemas.words import Word

SILENT = Segment((PAUSE,))
EXTRA = Segment((UNKNOWN,) * 3)

_UNKNOWN_SYLLABLE = (UNKNOWN,) * 2
_SHORTEST_SYLLABLE = 3 * STEP  # The states of a nucleus.
_PRIOR_WEIGHT = 16.0  # Frames overlap, so their log likelihoods overstate the evidence.

# Log probabilities.
_PAUSE_BETWEEN_WORDS = -4.0
_PAUSE_IN_WORD = -12.0
_OVERRULING = -70.0  # Of any but the tagged reading, which so stays where the audio says little.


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


def is_overlong(utterance: Utterance) -> bool:
    """Whether no path can fit in the audio, which a search would take gigabytes to find out."""
    return len(utterance.syllables) * _SHORTEST_SYLLABLE > (utterance.duration or 0.0) + STEP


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


def as_tagged(words: list[SpokenWord]) -> list[SpokenWord]:
    return [word._replace(readings=word.readings[:1]) for word in words]


def _readings(word: Word, lang: str) -> Iterator[Reading]:
    """The tagged reading, then the best of each group of candidates that sound alike."""
    tagged = tuple(
        sounds_of(syllable.reading, lang) if syllable.reading else _UNKNOWN_SYLLABLE
        for syllable in word.syllables
    ) or (_UNKNOWN_SYLLABLE,)
    yield Reading(tagged, 0.0, 0)
    readings: dict[Sounds, tuple[tuple[Sounds, ...], int]] = {}
    priors: dict[Sounds, float] = defaultdict(float)
    for choice, candidate in enumerate(word.candidates, 1):
        if len(candidate.readings) == len(word.syllables) and candidate.prior > 0:
            syllables = tuple(sounds_of(reading, lang) for reading in candidate.readings)
            readings.setdefault(_audible(syllables), (syllables, choice))
            priors[_audible(syllables)] += candidate.prior
    best = priors.pop(_audible(tagged), 0.0) or max(priors.values(), default=1.0)
    for audible, prior in priors.items():
        syllables, choice = readings[audible]
        yield Reading(syllables, _PRIOR_WEIGHT * min(log(prior / best), 0) + _OVERRULING, choice)


def _audible(syllables: tuple[Sounds, ...]) -> Sounds:
    """Like its tone, a syllable's final glottal stop is not in its spectrum to be heard."""
    return tuple(sound for sounds in syllables for sound in sounds if sound != GLOTTAL_CODA)


class Edits(NamedTuple):
    """The log probability of each way in which the audio may depart from the transcript."""

    extra: float | None = None
    """Speech between two syllables that the transcript lacks."""
    missing: float | None = None
    """A syllable that is not said."""
    misread: float | None = None
    """A syllable that is said as another."""


AS_WRITTEN = Edits()


def lattice_of(words: list[SpokenWord], edits: Edits = AS_WRITTEN) -> Lattice:
    """Every word in one of its readings, with optional pauses."""
    lattice = Lattice()
    links = add_gap(lattice, [(START, 0.0)], 0.0, edits)
    for number, word in enumerate(words, 1):
        links = add_word(lattice, links, word, edits)
        pause = 0.0 if number == len(words) else word.pause_after
        links = add_gap(lattice, links, pause, edits)
    lattice.ends = links
    return lattice


def add_word(lattice: Lattice, after: Links, word: SpokenWord, edits: Edits) -> Links:
    said: Links = []
    for reading in word.readings:
        links = weighted(after, reading.weight)
        for place, sounds in enumerate(reading.syllables):
            if place:
                links = add_gap(lattice, links, _PAUSE_IN_WORD, edits)
            syllable = None if word.first_syllable is None else word.first_syllable + place
            links = _add_syllable(lattice, links, Segment(sounds, syllable, reading.choice), edits)
        said += links
    return said


def add_gap(lattice: Lattice, after: Links, pause: float | None, edits: Edits) -> Links:
    """What may lie between two syllables. With `pause` None, there is one for certain."""
    paused = lattice.add(SILENT, weighted(after, pause or 0.0))
    links = paused if pause is None else after + paused
    if edits.extra is None:
        return links
    extra = lattice.add(EXTRA, weighted(after + paused, edits.extra))
    paused_again = lattice.add(SILENT, extra)
    lattice.link(extra, weighted(paused_again, edits.extra / 2))
    return links + extra + paused_again


def _add_syllable(lattice: Lattice, after: Links, segment: Segment, edits: Edits) -> Links:
    links = lattice.add(segment, after)
    if edits.misread is not None and UNKNOWN not in segment.sounds:
        other = segment._replace(sounds=_UNKNOWN_SYLLABLE)
        links += lattice.add(other, weighted(after, edits.misread))
    if edits.missing is not None:
        skips = weighted(after, edits.missing)
        # A link that has paid for three skips is dropped, or the links would grow quadratically.
        links += [link for link in skips if link[1] > 2.5 * edits.missing]
    return links
