"""One Gaussian for each state of each sound, whatever its neighbours, and one variance for all.

A model that knows no context cannot learn to take over the edge of a neighbour, so its
boundaries stay where the spectrum changes.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import get_args

import numpy as np

from tonemill.annotators.alignment import features
from tonemill.annotators.alignment.features import Frames
from tonemill.annotators.alignment.gaussians import (
    Mixtures,
    Moments,
    mean_and_variance,
    pooled_variance,
    sum_by_label,
)
from tonemill.annotators.alignment.network import Context, Trace
from tonemill.annotators.alignment.search import Indices
from tonemill.annotators.alignment.sounds import PAUSE, UNKNOWN, Manner, Sound, manner_of

State = tuple[Sound, int]

MANNERS: tuple[Manner, ...] = get_args(Manner)

_SMOOTHING = 5.0  # Frames of its manner's mean that each state starts with.
_SEED_FRAMES = 20.0  # What a flat start's guess counts for.
_BORROWED = 100.0  # The most frames that a state of another corpus's model counts for.
_SYLLABLE_REACH = 10  # Frames on each side in which to look for a syllable's peak.
_SONORANT_DB = 9.0  # A voiced frame this far below that peak is no vowel.


@dataclass(frozen=True)
class Monophones:
    """The first state is unknown speech, which stands in for any sound that the model lacks."""

    states: tuple[State, ...]
    moments: Moments

    @classmethod
    def seeded(cls, states: Iterable[State], by_manner: Moments) -> "Monophones":
        """Every state starts as its manner, given the moments of `MANNERS`."""
        ordered = tuple(dict.fromkeys([(UNKNOWN, 0), *(s for s in states if s[0] != UNKNOWN)]))
        rows = by_manner.copy()
        rows[MANNERS.index("unknown")] = rows[1:].sum(axis=0)
        return cls(ordered, (rows * _SEED_FRAMES / np.maximum(rows[:, :1], 1))[_manners(ordered)])

    def column(self, context: Context) -> int:
        return self.column_of(context.sound, context.state)

    def column_of(self, sound: Sound, state: int) -> int:
        return self._columns.get((sound, state), 0)

    def speech_columns(self, trace: Trace) -> Indices:
        """The state of each frame, or -1 in a pause or a sound that the model lacks."""
        return trace.by_frame(lambda at: -1 if at.sound == PAUSE else self.column(at) or -1)

    def adding(self, other: "Monophones | None") -> "Monophones":
        """MAP adaptation, with another corpus's model as the prior."""
        if other is None:
            return self
        borrowed = other.moments * _BORROWED / np.maximum(other.moments[:, :1], _BORROWED)
        columns = np.array([self.column_of(*state) for state in other.states], np.int32)
        return Monophones(
            self.states, self.moments + sum_by_label(borrowed, columns, len(self.states))
        )

    @cached_property
    def gaussians(self) -> Mixtures:
        """A rare state backs off to its manner. Unknown speech is all speech pooled."""
        manners = _manners(self.states)
        by_manner = sum_by_label(self.moments, manners, len(MANNERS))
        speech = by_manner[MANNERS.index("unknown")] = by_manner[1:].sum(axis=0)
        by_manner += speech / max(speech[0], 1.0)
        backoff = by_manner[manners]
        moments = self.moments + _SMOOTHING * backoff / np.maximum(backoff[:, :1], 1e-10)
        moments[0] = speech
        mean, own_variance = mean_and_variance(moments)
        variance = np.tile(pooled_variance(moments[1:]), (len(mean), 1))
        variance[0] = np.maximum(own_variance[0], variance[0])
        return Mixtures.single(mean, variance)

    @cached_property
    def _columns(self) -> dict[State, int]:
        return {state: column for column, state in enumerate(self.states)}


def guess_manners(frames: Frames) -> Indices:
    """The place in `MANNERS` of each 10 ms frame, from its level and voicing alone."""
    level = frames[:, features.LEVEL]
    peak = features.spliced(level[:, None], _SYLLABLE_REACH).max(axis=1)
    manners = np.select(
        [~features.is_speech(frames), ~features.is_voiced(frames), level < peak - _SONORANT_DB],
        [MANNERS.index(manner) for manner in ("silence", "voiceless", "sonorant")],
        MANNERS.index("vowel"),
    )
    return manners.astype(np.int32)


def _manners(states: Iterable[State]) -> Indices:
    return np.array([MANNERS.index(manner_of(sound)) for sound, _ in states], np.int32)
