"""Writing a trace into an utterance: its phones, and the readings that the audio chose."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from tonemill.annotators.alignment.network import Trace
from tonemill.annotators.alignment.search import Scores
from tonemill.annotators.alignment.sounds import PAUSE, classes_of
from tonemill.lexicons.languages import get_language
from tonemill.schemas.arrays import Floats
from tonemill.schemas.utterance import UNKNOWN_SPEECH, Phone, Utterance
from tonemill.schemas.words import Word

_LONGEST_CLOSURE = 0.1  # Seconds. Silence before a stop is seldom longer inside a word.


class _Label(NamedTuple):
    """The phone that a sound is part of."""

    name: str
    syllable: int | None
    is_initial: bool


def with_readings(utterance: Utterance, trace: Trace) -> Utterance:
    """A syllable whose reading changes gets `reading_source` `audio`."""
    choices = {segment.syllable: segment.choice for segment in trace.segments}
    words, first = [], 0
    for word in utterance.words:
        own = range(first, first + len(word.syllables))
        choice = max((choices.get(syllable, 0) for syllable in own), default=0)
        words.append(_read_as(word, word.candidates[choice - 1].readings) if choice else word)
        first = own.stop
    return replace(utterance, words=tuple(words))


def _read_as(word: Word, readings: tuple[str, ...]) -> Word:
    syllables = (
        syllable
        if reading == syllable.reading
        else replace(
            syllable, reading=reading, reading_source="audio", surface=reading, other_surfaces=()
        )
        for syllable, reading in zip(word.syllables, readings, strict=True)
    )
    return replace(word, syllables=tuple(syllables))


def with_phones(utterance: Utterance, trace: Trace, starts: Floats, fit: Scores) -> Utterance:
    """`starts` has a time for each sound of the trace, and `fit` a score for each frame."""
    assert utterance.duration is not None
    times = [*np.round(starts, 4).tolist(), utterance.duration]
    frames = trace.sound_edges()
    labels = list(_labels(utterance, trace))
    for place in _closures(utterance, trace, labels, times):
        labels[place] = labels[place + 1]
    phones, first = [], 0
    for (label, syllable, _), run in groupby(labels):
        stop = first + len(list(run))
        own = fit[frames[first] : frames[stop]]
        score = None if label == UNKNOWN_SPEECH else round(float(own.mean()), 3)
        phones.append(Phone(label, times[first], times[stop], syllable, score))
        first = stop
    return replace(utterance, phones=tuple(phones))


def _labels(utterance: Utterance, trace: Trace) -> Iterator[_Label]:
    readings = [
        (syllable.reading or "", get_language(word.lang or utterance.lang))
        for word in utterance.words
        for syllable in word.syllables
    ]
    for segment in trace.segments:
        for sound in segment.sounds:
            label = sound.symbol
            if sound.role != "other" and segment.syllable is not None:
                reading, language = readings[segment.syllable]
                initial, final, _ = language.split(reading)
                label = initial if sound.role == "initial" else final
            yield _Label(label, segment.syllable, sound.role == "initial")


def _closures(
    utterance: Utterance, trace: Trace, labels: Sequence[_Label], times: Sequence[float]
) -> list[int]:
    """The pauses that are only the closure of a voiceless stop or affricate.

    Both are silence to the models. A short one is a pause only if the text has a mark there.
    """
    ends = accumulate(len(word.syllables) for word in utterance.words)
    pairs = zip(utterance.words, ends, strict=True)
    marked = {end - 1 for word, end in pairs if word.punctuation_after}
    sounds = trace.sounds()
    return [
        place
        for place in range(1, len(sounds) - 1)
        if sounds[place] == PAUSE
        and times[place + 1] - times[place] <= _LONGEST_CLOSURE
        and {"initial", "voiceless", "stop"} <= classes_of(sounds[place + 1])
        and labels[place - 1].syllable not in {None, *marked}
    ]
