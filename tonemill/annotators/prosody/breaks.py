"""Labelling breaks with the best model that a corpus is large enough for."""

from collections.abc import Iterator, Sequence

import numpy as np
from msgspec.structs import replace

from tonemill.annotators.pitch.tone_patterns import TonePatterns
from tonemill.annotators.prosody.joint_model import JointModel, Labelling
from tonemill.annotators.prosody.measures import Measures
from tonemill.annotators.prosody.observations import BREAKS, Observations, break_class, observe
from tonemill.annotators.prosody.thresholds import Thresholds
from tonemill.schemas.words import Prosody

BreakModel = JointModel | Thresholds

FEWEST_JUNCTURES = 1000
"""Below this, the rarer breaks have too few examples for the joint model."""


def count_junctures(corpus: Sequence[Measures]) -> int:
    return sum(len(measures.spans) - 1 for measures in corpus)


def fit_breaks(corpus: Sequence[Measures], patterns: TonePatterns) -> BreakModel:
    seen = Observations.join([observe(measures, patterns) for measures in corpus])
    enough = count_junctures(corpus) >= FEWEST_JUNCTURES
    return JointModel.fit(seen) if enough else Thresholds.fit(seen)


def with_breaks(measures: Measures, model: BreakModel, patterns: TonePatterns) -> Iterator[Prosody]:
    """The whole prosody of each aligned syllable."""
    seen = observe(measures, patterns)
    labels = model.label(seen) if isinstance(model, JointModel) else Labelling(model.breaks(seen))
    states = np.column_stack(labels.states).tolist() if labels.states else [[None] * 3] * len(seen)
    for row, (label, (pitch, duration, energy)) in enumerate(
        zip(labels.breaks, states, strict=True)
    ):
        yield replace(
            measures.prosody(row),
            break_after=BREAKS[label],
            break_class=break_class(label, seen.pause[row]),
            pitch_state=None if np.isnan(seen.pitch[row, 0]) else pitch,
            duration_state=duration,
            energy_state=energy,
        )
