"""Labelling breaks with the best model that a corpus is large enough for."""

from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from tonemill.annotators.pitch.tone_patterns import TonePatterns
from tonemill.annotators.prosody.joint_model import JointModel, Labelling
from tonemill.annotators.prosody.measures import Measures
from tonemill.annotators.prosody.observations import BREAKS, Observations, break_class, observe
from tonemill.annotators.prosody.thresholds import Thresholds
from tonemill.schemas.utterance import Utterance
from tonemill.schemas.words import Prosody

BreakModel = JointModel | Thresholds

_NO_STATES = (None, None, None)

FEWEST_JUNCTURES = 1000
"""Below this, the rarer breaks have too few examples for the joint model."""


def count_junctures(corpus: Sequence[Measures]) -> int:
    return sum(len(measures.spans) - 1 for measures in corpus)


def fit_breaks(corpus: Sequence[Measures], patterns: TonePatterns) -> BreakModel:
    seen = _observe_all(corpus, patterns)
    enough = count_junctures(corpus) >= FEWEST_JUNCTURES
    return JointModel.fit(seen) if enough else Thresholds.fit(seen)


def label_breaks(
    corpus: Sequence[Measures], model: BreakModel, patterns: TonePatterns
) -> Iterator[Utterance]:
    """Each utterance with all its prosody. Many at once are far quicker than each alone."""
    if not corpus:
        return
    seen = _observe_all(corpus, patterns)
    labels = model.label(seen) if isinstance(model, JointModel) else Labelling(model.breaks(seen))
    labelled = _syllable_labels(seen, labels)
    for measures in corpus:
        yield measures.annotated(islice(labelled, len(measures.spans)))


def _observe_all(corpus: Sequence[Measures], patterns: TonePatterns) -> Observations:
    return Observations.join([observe(measures, patterns) for measures in corpus])


def _syllable_labels(seen: Observations, labels: Labelling) -> Iterator[Prosody]:
    for row, label in enumerate(labels.breaks):
        pitch, duration, energy = tuple(int(own[row]) for own in labels.states) or _NO_STATES
        yield Prosody(
            break_after=BREAKS[label],
            break_class=break_class(label, seen.pause[row]),
            pitch_state=None if np.isnan(seen.pitch[row, 0]) else pitch,
            duration_state=duration,
            energy_state=energy,
        )
