"""Restoring half and double pitch, by choosing an octave for every voiced frame at once.

Costs are negative log odds. An error costs something to begin, a jump that it would explain
costs more, and so does a pitch that the speaker would not use there. Since the choice is only
ever a whole octave, the shape of a tone cannot be smoothed away.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from tonemill.annotators.pitch.units import OCTAVE
from tonemill.annotators.pitch.voice import Voice
from tonemill.annotators.viterbi import viterbi
from tonemill.schemas.arrays import Floats

SHIFTS = np.array([0.0, OCTAVE, -OCTAVE])

ERROR_EDGE = 1.25  # For each end of a stretch in the wrong octave.
ERROR_FRAME = 0.06  # For each frame of it.
JUMP = 1.2  # Per semitone between adjacent frames, beyond `FREE_STEP`.
FREE_STEP = 2.5
GLIDE = 0.6  # Semitones that the voice may move for each unvoiced frame between two voiced ones.
GAP_FADING = 0.5  # How fast a jump loses its meaning as the gap grows.
TAIL_ABOVE = 1.5  # Semitones outside the range for each unit of cost.
TAIL_BELOW = 2.3  # Low tones sink far into creak.
OVERRULING = 0.3  # For each frame moved against a clear waveform.
TYPICAL_SYLLABLE = 12  # Voiced frames, which share one unit of evidence between them.

_EDGES = ERROR_EDGE * (SHIFTS != 0)
_SAME_CANDIDATE = 0.06  # A semitone, as a share.
# Ranges of periodicity over which the evidence goes from none to full.
_CLEAR = (0.6, 0.9)  # Of the tracked pitch.
_FOR_DOUBLING = (0.2, 0.7)  # Of twice that pitch.
_FOR_HALVING = (0.0, 0.1)  # Of half that pitch, less the tracked pitch's own.


def restore_octaves(f0: Floats, voice: Voice, costs: Floats) -> Floats:
    """`f0` with some frames doubled or halved, given each frame's cost under each of `SHIFTS`."""
    voiced = np.flatnonzero(~np.isnan(f0))
    if len(voiced) == 0:
        return f0
    costs = costs[voiced] + ERROR_FRAME * (SHIFTS != 0)
    costs[-1] += _EDGES
    chosen = viterbi(-costs, -_step_costs(shifted(f0[voiced], voice), np.diff(voiced) - 1))
    restored = f0.copy()
    restored[voiced] *= np.exp2(SHIFTS[chosen] / OCTAVE)
    return restored


def shifted(f0: Floats, voice: Voice) -> Floats:
    """Each frame's pitch in semitones under each of `SHIFTS`."""
    options: Floats = voice.semitones(f0)[:, None] + SHIFTS
    return options


def range_costs(f0: Floats, voice: Voice) -> Floats:
    """Nothing inside the speaker's range, and more and more outside it."""
    pitch = shifted(f0, voice)
    excess = voice.excess(pitch) / np.where(pitch < 0, TAIL_BELOW, TAIL_ABOVE)
    return (excess + excess**2 / 4) / TYPICAL_SYLLABLE


def waveform_costs(f0: Floats, frames: NDArray[Any]) -> Floats:
    """What it costs to overrule a waveform that clearly has the tracked period and no other.

    The cost outweighs an unexpected tone, which may be the transcript's fault. It does not
    outweigh a jump of an octave and back, which is creak.
    """
    targets = f0[:, None] * np.exp2(SHIFTS / OCTAVE)
    near = abs(frames["frequency"][:, None, :] / targets[:, :, None] - 1) < _SAME_CANDIDATE
    own, doubled, halved = np.where(near, frames["periodicity"][:, None, :], 0).max(axis=2).T
    clear = np.interp(own, _CLEAR, (0, OVERRULING))
    # Whatever is periodic is also periodic in twice its period, so halving has to do better.
    against = (
        np.interp(doubled, _FOR_DOUBLING, (1, 0)),
        np.interp(halved - own, _FOR_HALVING, (1, 0)),
    )
    return np.column_stack([np.zeros(len(f0)), *(clear * share for share in against)])


def _step_costs(options: Floats, gaps: NDArray[np.int64]) -> Floats:
    """By voiced frame, shift before and shift. `gaps` counts the unvoiced frames between them."""
    gaps = gaps[:, None, None]
    steps = abs(options[1:, None, :] - options[:-1, :, None])
    jumps = JUMP / (1 + GAP_FADING * gaps) * np.maximum(steps - FREE_STEP - GLIDE * gaps, 0)
    changes = (_EDGES[:, None] + _EDGES) * (SHIFTS[:, None] != SHIFTS)
    return np.concatenate([np.broadcast_to(_EDGES, (1, *changes.shape)), jumps + changes])
