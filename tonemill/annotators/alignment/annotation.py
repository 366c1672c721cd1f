"""Writing a trace into an utterance: its phones, and the readings that the audio chose."""

from collections.abc import Iterator
from itertools import groupby

import numpy as np
from msgspec.structs import replace

from tonemill.annotators.alignment.gaussians import Reals
from tonemill.annotators.alignment.network import Trace
from tonemill.annotators.alignment.search import Scores
from tonemill.lexicons.languages import get_language
from tonemill.schemas.utterance import UNKNOWN_SPEECH, Phone, Utterance
from tonemill.schemas.words import Word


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


def with_phones(utterance: Utterance, trace: Trace, starts: Reals, fit: Scores) -> Utterance:
    """`starts` has a time for each sound of the trace, and `fit` a score for each frame."""
    assert utterance.duration is not None
    times = [*np.round(starts, 4).tolist(), utterance.duration]
    frames = trace.sound_edges()
    phones, first = [], 0
    for (label, syllable, _), run in groupby(_labels(utterance, trace)):
        stop = first + len(list(run))
        own = fit[frames[first] : frames[stop]]
        score = None if label == UNKNOWN_SPEECH else round(float(own.mean()), 3)
        phones.append(Phone(label, times[first], times[stop], syllable, score))
        first = stop
    return replace(utterance, phones=tuple(phones))


def _labels(utterance: Utterance, trace: Trace) -> Iterator[tuple[str, int | None, bool]]:
    """For each sound, the phone that it is part of: its label, its syllable, and if an initial."""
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
            yield label, segment.syllable, sound.role == "initial"
