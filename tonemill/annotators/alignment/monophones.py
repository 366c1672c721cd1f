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
from tonemill.annotators.alignment.network import Context
from tonemill.annotators.alignment.search import Indices
from tonemill.annotators.alignment.sounds import UNKNOWN, Manner, Sound, manner_of

State = tuple[Sound, int]

MANNERS: tuple[Manner, ...] = get_args(Manner)

_SMOOTHING = 5.0  # Frames of its manner's mean that each state starts with.
_BORROWED = 100.0  # The most frames that a state of another corpus's model counts for.


@dataclass(frozen=True)
class Monophones:
    """The first state is unknown speech, which stands in for any sound that the model lacks."""

    states: tuple[State, ...]
    moments: Moments

    @classmethod
    def seeded(cls, states: Iterable[State], by_manner: Moments) -> "Monophones":
        """Every state starts as its manner, given the moments of `MANNERS`."""
        ordered = ((UNKNOWN, 0), *sorted({state for state in states if state[0] != UNKNOWN}))
        return cls(ordered, by_manner[_manners(ordered)])

    def column(self, context: Context) -> int:
        return self.column_of(context.sound, context.state)

    def column_of(self, sound: Sound, state: int) -> int:
        return self._columns.get((sound, state), 0)

    def borrowed_from(self, other: "Monophones") -> Moments:
        """What another corpus's model adds to the moments of these states."""
        moments = np.zeros_like(self.moments)
        for column, state in enumerate(self.states):
            if state in other._columns:
                row = other.moments[other._columns[state]]
                moments[column] = row * _BORROWED / max(row[0], _BORROWED)
        return moments

    @cached_property
    def gaussians(self) -> Mixtures:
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
    nearby_peak = features.spliced(level[:, None], 10).max(axis=1)
    manners = np.select(
        [~features.is_speech(frames), frames[:, features.VOICING] < 0.6, level < nearby_peak - 9],
        [MANNERS.index(manner) for manner in ("silence", "voiceless", "sonorant")],
        MANNERS.index("vowel"),
    )
    return manners.astype(np.int32)


def _manners(states: Iterable[State]) -> Indices:
    return np.array([MANNERS.index(manner_of(sound)) for sound, _ in states], np.int32)
