"""The syllables of many utterances end to end, as the break models see them."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Self, get_args

import numpy as np
from numpy.typing import NDArray

from tonemill.annotators.pitch.spans import PAUSE
from tonemill.annotators.pitch.tone_patterns import TonePatterns
from tonemill.annotators.prosody.measures import Measures
from tonemill.annotators.prosody.rhythm import CERTAIN, with_rhythm
from tonemill.annotators.prosody.syntax import Answers, junctures
from tonemill.annotators.viterbi import Labels
from tonemill.schemas.arrays import Flags, Floats
from tonemill.schemas.words import Break, BreakClass, SpokenSyllable

Names = NDArray[np.str_]

BREAKS: tuple[Break, ...] = get_args(Break)
B0, B1, B2_1, B2_2, B2_3, B3, B4 = range(len(BREAKS))
OPEN = -1
CLEAR_PAUSE = 0.2
"""Seconds of silence that end a phrase, even inside a word."""

_CLASSES: tuple[BreakClass, ...] = ("BT0", "BT1", "BT1", "BT2", "BT1", "BT3", "BT3")
_ODDS_STEPS = np.array([-3, -1.5, -0.5, 0.5, 2])  # The tree may ask if `text_odds` exceeds each.
_SHORTEST = 0.01  # Seconds.


def break_class(label: int, pause: float) -> BreakClass:
    return "BT2" if label == B1 and pause >= PAUSE else _CLASSES[label]


@dataclass(frozen=True)
class Observations:
    """A row for each syllable and the juncture after it. NaN marks what was not measured."""

    tone: Names
    initial: Names
    final: Names
    pitch: Floats
    """Four coefficients in semitones, less the speaker's pattern for the tone."""
    duration: Floats
    """The logarithm of seconds."""
    energy: Floats

    last: Flags
    """Whether the utterance ends here."""
    pause: Floats
    dip: Floats
    sonorant_next: Flags
    inside_word: Flags
    punctuated: Flags
    text_odds: Floats
    """The log odds that a prosodic word ends here, by the text and the rhythm between pauses."""
    answers: Answers
    """To the questions that the break-syntax tree may ask."""
    fixed: Labels
    """The break that a person or the utterance's end has decided, or `OPEN`."""

    def __len__(self) -> int:
        return len(self.last)

    @property
    def first(self) -> Flags:
        return np.roll(self.last, 1)

    @property
    def utterance(self) -> Labels:
        return np.cumsum(self.first) - 1

    @classmethod
    def join(cls, parts: Sequence[Self]) -> Self:
        columns = ([getattr(part, field.name) for part in parts] for field in fields(cls))
        return cls(*map(np.concatenate, columns))


def observe(measures: Measures, patterns: TonePatterns) -> Observations:
    utterance, spans = measures.utterance, measures.spans
    syllables, every_juncture = utterance.syllables, list(junctures(utterance.words))
    text = [every_juncture[span.place] for span in spans]
    sonorant_next = np.array([*(span.sonorant_onset for span in spans[1:]), False])
    last = np.arange(len(spans)) == len(spans) - 1
    fixed = np.array([_corrected_break(syllables[span.place]) for span in spans])
    inside_word = np.array([juncture.inside_word for juncture in text])
    paused = last | (measures.pause >= np.where(inside_word, CLEAR_PAUSE, PAUSE))
    odds = with_rhythm(np.where(paused, CERTAIN, [juncture.odds for juncture in text]))
    answers = np.array([juncture.answers for juncture in text])
    return Observations(
        tone=np.array([f"{span.lang} {span.tone}" for span in spans]),
        initial=np.array([f"{span.lang} {span.initial}" for span in spans]),
        final=np.array([f"{span.lang} {span.final}" for span in spans]),
        pitch=measures.contour - np.nan_to_num(patterns.expected(utterance.speaker, spans)),
        duration=np.log(np.maximum(measures.duration, _SHORTEST))[:, None],
        energy=measures.energy[:, None],
        last=last,
        pause=measures.pause,
        dip=measures.dip,
        sonorant_next=sonorant_next,
        inside_word=inside_word,
        punctuated=np.array([juncture.punctuated for juncture in text]),
        text_odds=odds,
        answers=np.column_stack([answers, odds[:, None] > _ODDS_STEPS, sonorant_next]),
        fixed=np.where(last & (fixed == OPEN), B4, fixed),
    )


def _corrected_break(syllable: SpokenSyllable) -> int:
    label = syllable.prosody.break_after
    return BREAKS.index(label) if label and "break_after" in syllable.corrected else OPEN
