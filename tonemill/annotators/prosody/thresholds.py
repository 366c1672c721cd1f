"""Breaks by thresholds: where the joint model starts, and all that a small corpus gets."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from tonemill.annotators.pitch.spans import PAUSE
from tonemill.annotators.prosody.observations import (
    B0,
    B1,
    B2_1,
    B2_2,
    B2_3,
    B3,
    B4,
    CLEAR_PAUSE,
    OPEN,
    Observations,
)
from tonemill.annotators.prosody.patterns import Inventory, Patterns
from tonemill.annotators.viterbi import Labels
from tonemill.schemas.arrays import Floats

LONG_PAUSE = 0.4  # Seconds.
PAUSE_AT_PUNCTUATION = 0.05
SHALLOW_DIP = 5.0  # dB.

# What counts for one unit of log odds beside the text's own.
PITCH_RESET = 4.0  # Semitones up from this syllable to the next.
LENGTHENING = 0.7  # In log duration over the syllable before: twice as long.
DECLINATION = 0.5  # Semitones that pitch sinks in a syllable when nothing resets it.
WORD_END = -0.6  # Log odds from which a prosodic word ends.
STRONGEST_CUE = 3.0  # Log odds.


@dataclass(frozen=True)
class Thresholds:
    """Resets and lengthening are judged after the tones' and sounds' own patterns are removed."""

    inventory: Inventory
    pitch: Patterns
    duration: Patterns

    @classmethod
    def fit(cls, seen: Observations) -> Self:
        inventory = Inventory.of(seen)
        design, breaks = inventory.design(seen), _by_pause(seen)
        pitch, duration = (Patterns.fit(v, design, breaks) for v in (seen.pitch, seen.duration))
        return cls(inventory, pitch, duration)

    def breaks(self, seen: Observations) -> Labels:
        design, breaks = self.inventory.design(seen), _by_pause(seen)
        pitch = self.pitch.residuals(seen.pitch, design, breaks)[:, 0]
        duration = self.duration.residuals(seen.duration, design, breaks)[:, 0]
        reset = _bounded((np.roll(pitch, -1) - pitch + DECLINATION) / PITCH_RESET)
        before = np.where(seen.first, 0, np.roll(duration, 1))
        lengthening = _bounded((duration - before) / LENGTHENING)

        word_ends = seen.text_odds + reset + lengthening > WORD_END
        unpaused = np.select(
            [word_ends & (reset >= lengthening), word_ends, seen.dip < SHALLOW_DIP],
            [B2_1, B2_3, B0],
            B1,
        )
        return np.where((seen.pause < PAUSE) & (seen.fixed == OPEN), unpaused, breaks)


def _by_pause(seen: Observations) -> Labels:
    clear = np.where(seen.punctuated, PAUSE_AT_PUNCTUATION, CLEAR_PAUSE)
    rules = (
        (seen.fixed != OPEN, seen.fixed),
        (seen.pause >= LONG_PAUSE, B4),
        (seen.pause >= clear, B3),
        ((seen.pause >= PAUSE) & ~seen.inside_word, B2_2),
    )
    return np.select([rule for rule, _ in rules], [label for _, label in rules], B1)


def _bounded(cue: Floats) -> Floats:
    """No one measurement may outvote everything else, and a missing one has no vote."""
    return np.clip(np.nan_to_num(cue), -STRONGEST_CUE, STRONGEST_CUE)
