"""A pitch track that remembers what Praat said, and why each frame now differs from that."""

from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from tonemill.annotators.pitch.octaves import range_costs, restore_octaves, waveform_costs
from tonemill.annotators.pitch.path import best_path
from tonemill.annotators.pitch.units import OCTAVE, semitones
from tonemill.annotators.pitch.voice import Voice
from tonemill.schemas.arrays import Floats

_SAME_PITCH = 0.5  # Semitones.
_NEAR_OCTAVE = 3.0  # Semitones.


class Repair(IntEnum):
    """The `repair` column holds these names in lower case."""

    NONE = 0
    OCTAVE_UP = 1
    OCTAVE_DOWN = 2
    CANDIDATE = 3
    VOICED = 4
    DEVOICED = 5
    EDGE_DROPPED = 6
    TAIL_DROPPED = 7
    INTERPOLATED = 8
    EXTENDED = 9
    CORRECTED = 10


@dataclass(frozen=True)
class Track:
    """`raw` and `f0` are in Hz, and NaN where unvoiced. They differ only under a `repair`."""

    times: Floats
    raw: Floats
    f0: Floats
    repair: NDArray[np.int8]

    @classmethod
    def unrepaired(cls, times: Floats, f0: Floats) -> Self:
        return cls(times, f0, f0, np.zeros(len(f0), np.int8))

    def frames(self, start: float, end: float) -> slice:
        """The frames from `start` up to, but not at, `end`."""
        first, stop = np.searchsorted(self.times, (start - 1e-6, end - 1e-6))
        return slice(int(first), int(stop))

    def repaired(self, f0: Floats, reason: int | NDArray[np.int8]) -> Self:
        """A copy with this `f0`, and the reason on each frame that it changes."""
        repair = np.where(_same(f0, self.f0), self.repair, reason)
        repair = np.where(_same(f0, self.raw), Repair.NONE, repair)
        return replace(self, f0=f0, repair=repair.astype(np.int8))

    def corrected(self, f0: Floats, changed: NDArray[np.bool_]) -> Self:
        """A person's edit is recorded even where it only undoes a repair."""
        repair = np.where(changed, Repair.CORRECTED, self.repair)
        return replace(self, f0=f0, repair=repair.astype(np.int8))

    def retracked(self, f0: Floats) -> Self:
        """Like `repaired`, with each reason told from how the frame differs from Praat's."""
        interval = semitones(f0 / self.raw, 1.0)
        reasons = {
            Repair.DEVOICED: np.isnan(f0),
            Repair.VOICED: np.isnan(self.raw),
            Repair.OCTAVE_UP: abs(interval - OCTAVE) < _NEAR_OCTAVE,
            Repair.OCTAVE_DOWN: abs(interval + OCTAVE) < _NEAR_OCTAVE,
        }
        reason = np.select(list(reasons.values()), list(reasons), Repair.CANDIDATE)
        agreed = np.where(abs(interval) < _SAME_PITCH, self.raw, f0)
        return self.repaired(agreed, reason.astype(np.int8))


def follow(frames: NDArray[Any], times: Floats, voice: Voice) -> tuple[Track, Floats]:
    """The best path through `find_candidates`' frames, and its `waveform_costs`."""
    raw = np.where(frames["praat"] > 0, frames["praat"], np.nan).astype(np.float64)
    track = Track.unrepaired(times, raw).retracked(best_path(frames, voice))
    return track, waveform_costs(track.f0, frames)


def repair_octaves(track: Track, waveform: Floats, voice: Voice) -> Track:
    """All the repair that is possible without a transcript."""
    costs = waveform + range_costs(track.f0, voice)
    return track.retracked(restore_octaves(track.f0, voice, costs))


def _same(one: Floats, other: Floats) -> NDArray[np.bool_]:
    same: NDArray[np.bool_] = (one == other) | (np.isnan(one) & np.isnan(other))
    return same
