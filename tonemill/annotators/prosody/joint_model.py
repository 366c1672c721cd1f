"""Joint prosody labelling and modelling (PLM): breaks and prosodic states without hand labels.

Labels and models improve each other in turn, starting from the thresholds' breaks.
"""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from tonemill.annotators.prosody.break_acoustics import BreakAcoustics
from tonemill.annotators.prosody.observations import B2_2, BREAKS, OPEN, Observations
from tonemill.annotators.prosody.patterns import APART, COUPLING, Design
from tonemill.annotators.prosody.states import Stream
from tonemill.annotators.prosody.syntax import Tree
from tonemill.annotators.prosody.thresholds import Thresholds
from tonemill.annotators.viterbi import Labels, viterbi
from tonemill.schemas.arrays import Floats

MOST_ROUNDS = 40
CONVERGED = 0.002
"""The share of breaks that may still change in the last round."""

_LABELLING_ROUNDS = 3
_UNIFORM = np.full(len(BREAKS), 1 / len(BREAKS))
_RAREST = 0.002  # Added to each break's probability, so that no text rules one out.


class Labelling(NamedTuple):
    breaks: Labels
    states: tuple[Labels, ...] = ()
    """Of pitch, duration and energy; none from thresholds alone."""


@dataclass(frozen=True)
class JointModel:
    thresholds: Thresholds
    streams: tuple[Stream, ...]
    acoustics: BreakAcoustics
    syntax: Tree
    rounds: int = 0
    changed: float = 1.0
    """The share of breaks that the last round of training changed."""

    @classmethod
    def fit(cls, seen: Observations) -> Self:
        thresholds = Thresholds.fit(seen)
        design, breaks = thresholds.inventory.design(seen), thresholds.breaks(seen)
        streams = tuple(Stream.start(v, design, breaks, seen.first) for v in _values(seen))
        model = cls(thresholds, streams, *_break_models(seen, breaks))
        while model.rounds < MOST_ROUNDS and model.changed > CONVERGED:
            relabelled, states = model._relabel(seen, design, breaks)
            changed = float((relabelled != breaks)[~seen.last].mean())
            breaks = relabelled
            streams = tuple(
                stream.refit(values, design, breaks, seen.first, own)
                for stream, values, own in zip(streams, _values(seen), states, strict=True)
            )
            acoustics, syntax = _break_models(seen, breaks)
            model = cls(thresholds, streams, acoustics, syntax, model.rounds + 1, changed)
        return model

    def label(self, seen: Observations) -> Labelling:
        design = self.thresholds.inventory.design(seen)
        labelling = Labelling(self.thresholds.breaks(seen))
        for _ in range(_LABELLING_ROUNDS):
            labelling = self._relabel(seen, design, labelling.breaks)
        return labelling

    def _relabel(self, seen: Observations, design: Design, breaks: Labels) -> Labelling:
        """The best states given the breaks, and then the best breaks given those states."""
        scores = self.acoustics.scores(seen) + np.log(self.syntax.predict(seen.answers) + _RAREST)
        couplings, states = [], []
        for stream, values in zip(self.streams, _values(seen), strict=True):
            states.append(stream.states(values, design, breaks, seen.first))
            scores += stream.transition_scores(states[-1])
            couplings.append(stream.coupling_scores(values, design, breaks, states[-1]))

        scores[seen.inside_word, B2_2] = -np.inf  # A short pause there is a B1 of class BT2.
        fixed = seen.fixed != OPEN
        scores[fixed] = np.where(seen.fixed[fixed, None] == range(len(BREAKS)), 0, -np.inf)
        transitions = _by_breaks(np.sum(couplings, axis=0), seen)
        return Labelling(viterbi(scores, transitions), tuple(states))


def _by_breaks(couplings: Floats, seen: Observations) -> Floats:
    """Each syllable's score by the break before it and the break after it."""
    before = np.where(seen.first[:, None], APART, COUPLING)
    after = np.where(seen.last[:, None], APART, COUPLING)
    rows = np.arange(len(seen))
    scores: Floats = couplings[rows[:, None, None], before[:, :, None], after[:, None, :]]
    return scores


def _values(seen: Observations) -> tuple[Floats, ...]:
    return seen.pitch, seen.duration, seen.energy


def _break_models(seen: Observations, breaks: Labels) -> tuple[BreakAcoustics, Tree]:
    inner = ~seen.last
    return BreakAcoustics.fit(seen, breaks), Tree.grow(seen.answers[inner], breaks[inner], _UNIFORM)
