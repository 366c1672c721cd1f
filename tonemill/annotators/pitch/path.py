"""The best path through Praat's candidates, which decides pitch and voicing together."""

from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from tonemill.annotators.pitch.units import OCTAVE
from tonemill.annotators.pitch.voice import Voice
from tonemill.annotators.viterbi import viterbi
from tonemill.schemas.arrays import Floats

# A voiced frame scores the weighted sum of its evidence, and an unvoiced one a constant.
# The weights were tuned against a laryngograph: see benchmarks/pitch.py.
UNVOICED = 0.46
STRENGTH = 0.3
PERIODICITY = 0.35
SUPPORT = 0.4  # For the periodicity of the frames on either side, since voicing lasts.
HEIGHT = 0.02  # Per octave. Every multiple of a period is a period too, so prefer the shortest.
SUBHARMONIC = 0.15  # Where a shorter period explains the waveform as well.
OUT_OF_RANGE = 0.035  # Per semitone.
QUIET = 0.02  # Per dB of `_quietness`.
HISS = 0.005  # Per dB.
JUMP = 0.085  # Per semitone between adjacent frames, beyond `FREE_STEP`.
SWITCH = 0.2  # Into or out of voicing.

FREE_STEP = 0.5
LOUD_ENOUGH = 9.0  # dB below the loud speech nearby, down to which nothing is quiet.
MOST_MASKED = 0.3  # The share of a frame's power that may be put down to background noise.

_CLEAR = 0.85  # Periodicity.
_AS_CLEAR = 0.01  # By how much a multiple's periodicity may fall short of the candidate's.
_NEAR_MULTIPLE = 0.05  # As a share of the frequency.
_BACKGROUND = 0.1  # The quantile of the frames' levels that is taken for the noise.
_NEARBY = 150  # Frames on each side.
_HUM = 26.0  # dB of quietness from which a periodic sound is no voice, however clear.
_SILENCE = -80.0  # dB relative to full scale: a few steps of 16-bit audio.


def best_path(frames: NDArray[Any], voice: Voice) -> Floats:
    """Hz for each of `find_candidates`' frames; NaN where unvoiced."""
    if len(frames) == 0:
        return np.zeros(0)
    frequency = frames["frequency"].astype(np.float64)
    quietness = _quietness(frames)
    present = (frequency > 0) & ((frames["level"] > _SILENCE) & (quietness < _HUM))[:, None]
    pitch = voice.semitones(np.where(present, frequency, voice.median))
    periodicity = np.minimum(frames["periodicity"] / (1 - _masked(frames))[:, None], 1)
    clearest = np.pad(periodicity.max(axis=1), 1, mode="edge")
    support = (clearest[:-2] + clearest[2:]) / 2
    like_speech = SUPPORT * support - QUIET * quietness - HISS * frames["hiss"]
    scores = (
        STRENGTH * frames["strength"]
        + PERIODICITY * periodicity
        + HEIGHT * pitch / OCTAVE
        - SUBHARMONIC * _is_subharmonic(frames, pitch)
        - OUT_OF_RANGE * voice.excess(pitch)
        + like_speech[:, None]
    )
    gains = np.where(present, scores - UNVOICED, -np.inf)
    # The label after the last candidate stands for unvoiced, which gains nothing.
    chosen = viterbi(np.column_stack([gains, np.zeros(len(frames))]), -_step_costs(pitch))
    choices = np.column_stack([frequency, np.full(len(frames), np.nan)])
    f0: Floats = choices[np.arange(len(frames)), chosen]
    return f0


def _step_costs(pitch: Floats) -> Floats:
    """By frame, label before and label. Nothing comes before the first frame."""
    count, candidates = pitch.shape
    costs = np.full((count, candidates + 1, candidates + 1), SWITCH)
    steps = abs(pitch[1:, None, :] - pitch[:-1, :, None])
    costs[1:, :-1, :-1] = JUMP * np.maximum(steps - FREE_STEP, 0)
    costs[0] = costs[:, -1, -1] = 0
    return costs


def _is_subharmonic(frames: NDArray[Any], pitch: Floats) -> NDArray[np.bool_]:
    """Whether a multiple of each candidate is as clear. The range alone would halve real peaks."""
    periodicity = frames["periodicity"]
    ratio = np.exp2((pitch[:, None, :] - pitch[:, :, None]) / OCTAVE)
    multiple = abs(ratio / np.maximum(np.rint(ratio), 2) - 1) < _NEAR_MULTIPLE
    as_good = periodicity[:, None, :] > np.maximum(periodicity[:, :, None] - _AS_CLEAR, _CLEAR)
    return np.asarray((multiple & as_good).any(axis=2))


def _masked(frames: NDArray[Any]) -> Floats:
    """The share of each frame's power that is background noise, and hides its periodicity."""
    background = np.quantile(frames["level"], _BACKGROUND)
    share: Floats = np.minimum(10 ** ((background - frames["level"]) / 10), MOST_MASKED)
    return share


def _quietness(frames: NDArray[Any]) -> Floats:
    """dB by which each frame falls short of the periodic sounds around it."""
    level = frames["level"].astype(np.float64)
    voiced = np.where(frames["praat"] > 0, level, _SILENCE)
    windows = sliding_window_view(np.pad(voiced, _NEARBY, mode="edge"), 2 * _NEARBY + 1)
    nearby = windows.max(axis=1)
    loud = np.where(nearby > _SILENCE, nearby, level.max())
    shortfall: Floats = np.maximum(loud - LOUD_ENOUGH - level, 0)
    return shortfall
