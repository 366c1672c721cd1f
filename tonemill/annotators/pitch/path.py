"""The best path through Praat's candidates, which decides pitch and voicing together."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from tonemill.annotators.kernel import kernel
from tonemill.annotators.pitch.units import OCTAVE, Floats
from tonemill.annotators.pitch.voice import Voice

# A voiced frame scores the weighted sum of its evidence, and an unvoiced one a constant.
STRENGTH = 0.3
PERIODICITY = 0.35
SUPPORT = 0.4  # The periodicity of the frames on either side, since voicing lasts.
MOST_MASKED = 0.3  # The share of a frame's power that may be put down to background noise.
HEIGHT = 0.02  # An octave. Every multiple of a period is a period too, so prefer the shortest.
OUT_OF_RANGE = 0.035  # A semitone.
QUIET = 0.02  # A dB below the loud speech nearby.
HISS = 0.005  # A dB.
UNVOICED = 0.46
JUMP = 0.085  # A semitone between adjacent frames.
FREE_STEP = 0.5  # Semitones.
SWITCH = 0.2  # Into or out of voicing.
LOUD_ENOUGH = 9.0  # dB below the loud speech nearby, down to which nothing is quiet.

_NEARBY = 150  # Frames on each side.
_SOFTEST_SPEAKER = 20.0  # dB below the loudest, so that a long pause is not its own measure.
_SILENCE = -80.0  # dB relative to full scale: a few steps of 16-bit audio.


def best_path(frames: NDArray[Any], voice: Voice) -> Floats:
    """Hz for each of `find_candidates`' frames; NaN where unvoiced."""
    if len(frames) == 0:
        return np.zeros(0)
    frequency = frames["frequency"].astype(np.float64)
    present = (frequency > 0) & (frames["level"] > _SILENCE)[:, None]
    pitch = voice.semitones(np.where(present, frequency, voice.median))
    periodicity = frames["periodicity"] / (1 - _masked(frames))[:, None]
    clearest = np.pad(periodicity.max(axis=1), 1, mode="edge")
    support = (clearest[:-2] + clearest[2:]) / 2
    like_speech = SUPPORT * support - QUIET * _quietness(frames) - HISS * frames["hiss"]
    scores = (
        STRENGTH * frames["strength"]
        + PERIODICITY * periodicity
        + HEIGHT * pitch / OCTAVE
        - OUT_OF_RANGE * voice.excess(pitch)
        + like_speech[:, None]
    )
    gains = np.where(present, scores - UNVOICED, -np.inf)
    chosen = _viterbi(gains, pitch, JUMP, FREE_STEP, SWITCH)
    choices = np.column_stack([frequency, np.full(len(frames), np.nan)])
    f0: Floats = choices[np.arange(len(frames)), chosen]
    return f0


def _masked(frames: NDArray[Any]) -> Floats:
    """The share of each frame's power that is background noise, and hides its periodicity."""
    background = np.quantile(frames["level"], 0.1)
    share: Floats = np.minimum(10 ** ((background - frames["level"]) / 10), MOST_MASKED)
    return share


def _quietness(frames: NDArray[Any]) -> Floats:
    """dB by which each frame falls short of the periodic sounds around it."""
    level = frames["level"].astype(np.float64)
    voiced = np.where(frames["praat"] > 0, level, _SILENCE)
    windows = np.lib.stride_tricks.sliding_window_view(
        np.pad(voiced, _NEARBY, constant_values=_SILENCE), 2 * _NEARBY + 1
    )
    loudest = voiced.max() if frames["praat"].any() else level.max()
    loud = np.maximum(windows.max(axis=1), loudest - _SOFTEST_SPEAKER)
    shortfall: Floats = np.maximum(loud - LOUD_ENOUGH - level, 0)
    return shortfall


@kernel
def _viterbi(
    gains: Floats, pitch: Floats, jump: float, free_step: float, switch: float
) -> NDArray[np.int64]:
    """Each frame's candidate. One past the last stands for unvoiced, which gains nothing."""
    count, unvoiced = gains.shape
    came_from = np.zeros((count, unvoiced + 1), np.int64)
    totals = np.append(gains[0], 0.0)
    for frame in range(1, count):
        reached = np.full(unvoiced + 1, -np.inf)
        for state in range(unvoiced + 1):
            for before in range(unvoiced + 1):
                if state == unvoiced or before == unvoiced:
                    cost = 0.0 if state == before else switch
                else:
                    step = abs(pitch[frame, state] - pitch[frame - 1, before])
                    cost = jump * max(step - free_step, 0.0)
                if totals[before] - cost > reached[state]:
                    reached[state] = totals[before] - cost
                    came_from[frame, state] = before
        reached[:unvoiced] += gains[frame]
        totals = reached
    path = np.empty(count, np.int64)
    path[-1] = np.argmax(totals)
    for frame in range(count - 1, 0, -1):
        path[frame - 1] = came_from[frame, path[frame]]
    return path
