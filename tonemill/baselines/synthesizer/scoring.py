"""How near the predicted prosody, and the pitch of the synthetic speech, come to the recordings."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from tonemill.annotators.pitch.track import Track
from tonemill.baselines.synthesizer.planner import Planner, Script
from tonemill.baselines.synthesizer.prosody import (
    ENERGY,
    F0,
    FINAL,
    INITIAL,
    PAUSE_AFTER,
    Plan,
    measured,
)
from tonemill.baselines.synthesizer.sentence import Speech
from tonemill.schemas.arrays import Floats
from tonemill.schemas.utterance import Utterance


@dataclass(frozen=True)
class Comparison:
    """A test sentence beside its recording. Each array has a row for each spoken syllable."""

    generator_errors: Plan
    table_errors: Plan
    pitch: Floats
    """The final's mean F0 in the recording, and in the synthetic speech."""

    @classmethod
    def of(
        cls, utterance: Utterance, script: Script, planner: Planner, speech: Speech, track: Track
    ) -> Self:
        assert script.sentence is not None
        actual, syllables = measured(utterance)[script.places], utterance.syllables
        recorded = [syllables[place].prosody.f0_mean or np.nan for place in script.places]
        synthetic = [_mean(track.f0[track.frames(*final)]) for final in speech.finals]
        return cls(
            planner.generator.plan(script.sentence) - actual,
            planner.means.plan(script.sentence) - actual,
            np.column_stack([recorded, synthetic]),
        )


def scores(comparisons: list[Comparison]) -> dict[str, Any]:
    """The keys of `metrics.json` that need recordings. What cannot be measured is None.

    Figures `within_sentences` leave out each sentence's own register, which no text foretells.
    """
    pitches = [c.pitch[np.isfinite(c.pitch).all(axis=1)] for c in comparisons]
    both = np.concatenate(pitches)
    levelled = [pitch - pitch.mean(axis=0) for pitch in pitches if len(pitch)]
    return {
        "prosody_rmse": {
            "generator": _rmse([comparison.generator_errors for comparison in comparisons]),
            "table_of_means": _rmse([comparison.table_errors for comparison in comparisons]),
        },
        "syllable_pitch": {
            "syllables": sum(len(comparison.pitch) for comparison in comparisons),
            "voiced_in_both": len(both),
            "correlation": _correlation(both),
            "correlation_within_sentences": _correlation(np.concatenate(levelled or [both])),
            "rmse_hz": _root(np.diff(both) ** 2),
        },
    }


def _rmse(sentences: list[Plan]) -> dict[str, float | None]:
    errors = np.concatenate(sentences)
    levelled = np.concatenate([own[:, 0] - _mean(own[:, 0]) for own in sentences])
    # The basis is orthonormal, so the coefficients' squared errors add up to the contour's.
    shape = (errors[:, 1 : F0.stop] ** 2).sum(axis=1)
    return {
        "f0_hz": _root(errors[:, 0] ** 2 + shape),
        "f0_within_sentences_hz": _root(levelled**2 + shape),
        "initial_ms": _root((1000 * errors[:, INITIAL]) ** 2),
        "final_ms": _root((1000 * errors[:, FINAL]) ** 2),
        "pause_ms": _root((1000 * errors[:, PAUSE_AFTER]) ** 2),
        "energy_db": _root(errors[:, ENERGY] ** 2),
    }


def _correlation(pairs: Floats) -> float | None:
    varies = len(pairs) > 2 and np.ptp(pairs, axis=0).all()
    return round(float(np.asarray(np.corrcoef(pairs.T))[0, 1]), 3) if varies else None


def _root(squares: Floats) -> float | None:
    return None if np.isnan(mean := _mean(squares)) else round(mean**0.5, 2)


def _mean(values: Floats) -> float:
    known = values[~np.isnan(values)]
    return float(known.mean()) if len(known) else np.nan
