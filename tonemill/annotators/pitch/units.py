"""Frames, semitones and runs of frames."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tonemill.schemas.arrays import Floats

FRAME_STEP = 0.01
"""Frame `i` of a recording is centred at `i * FRAME_STEP` seconds."""

OCTAVE = 12.0


def semitones(f0: ArrayLike, reference: float) -> Floats:
    result: Floats = OCTAVE * np.log2(np.asarray(f0, np.float64) / reference)
    return result


def hertz(pitch: ArrayLike, reference: float) -> Floats:
    result: Floats = reference * np.exp2(np.asarray(pitch, np.float64) / OCTAVE)
    return result


def frames_within(offset: float, duration: float | None, step: float = FRAME_STEP) -> slice:
    """A recording's frames from `offset` up to, but not at, the end of the stretch."""

    def first_from(time: float) -> int:
        return math.ceil(round(time / step, 4))

    return slice(first_from(offset), None if duration is None else first_from(offset + duration))


def runs(mask: NDArray[Any]) -> list[slice]:
    """Each stretch of true values."""
    padded = np.concatenate(([False], mask, [False]))
    edges = np.flatnonzero(padded[1:] != padded[:-1]).tolist()
    return [slice(start, stop) for start, stop in zip(edges[::2], edges[1::2], strict=True)]


def length(frames: slice) -> int:
    return int(frames.stop - frames.start)
