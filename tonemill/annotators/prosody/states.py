"""One of pitch, duration and energy in the joint model: patterns, a hidden state, and noise."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from tonemill.annotators.prosody.observations import BREAKS
from tonemill.annotators.prosody.patterns import COUPLINGS, Design, Patterns
from tonemill.annotators.viterbi import Labels, viterbi
from tonemill.schemas.arrays import Flags, Floats

LEVELS = 16

_START = len(BREAKS)  # Stands for the break before an utterance's first syllable.
_REACH = 2.25  # Standard deviations from the middle to the outermost states.
_LEAST_NOISE = 0.35  # Of the residuals' spread. Sixteen levels could otherwise absorb all noise.
_POOLED_WEIGHT = 10.0  # Junctures' worth of all breaks in each break's own transitions.
_LEAST_VARIANCE = 0.05  # Of a step between states, as a share of the states' own variance.
_OUTLIER = 16.0  # Squared deviations, beyond which a measurement is an error and tells nothing.


@dataclass(frozen=True)
class Stream:
    patterns: Patterns
    levels: Floats
    """What each state adds to the first coefficient, in rising order."""
    noise: Floats
    """The standard deviation of each coefficient."""
    transitions: Floats
    """Log probabilities by break, state before and state after."""

    @classmethod
    def start(cls, values: Floats, design: Design, breaks: Labels, first: Flags) -> Self:
        """Begin with each syllable in the state nearest to what the patterns leave."""
        patterns = Patterns.fit(values, design, breaks)
        left = patterns.residuals(values, design, breaks)
        states = np.argmin(abs(np.nan_to_num(left[:, :1]) - _levels(left)), axis=1)
        return cls._estimate(patterns, left, states, _kinds(breaks, first))

    def refit(
        self, values: Floats, design: Design, breaks: Labels, first: Flags, states: Labels
    ) -> Self:
        patterns = Patterns.fit(_without_state(values, self.levels[states]), design, breaks)
        left = patterns.residuals(values, design, breaks)
        return self._estimate(patterns, left, states, _kinds(breaks, first))

    @classmethod
    def _estimate(cls, patterns: Patterns, left: Floats, states: Labels, kinds: Labels) -> Self:
        levels = _levels(left)
        unexplained = _without_state(left, levels[states])
        noise = np.maximum(_spread(unexplained), _LEAST_NOISE * _spread(left))
        return cls(patterns, levels, noise, _transitions(levels, states, kinds))

    def states(self, values: Floats, design: Design, breaks: Labels, first: Flags) -> Labels:
        height = self.patterns.residuals(values, design, breaks)[:, :1]
        fits = _log_density((height - self.levels) / self.noise[0])
        return viterbi(fits, self.transitions, _kinds(breaks, first))

    def transition_scores(self, states: Labels) -> Floats:
        """How well each break after each syllable explains the step to the next state."""
        return self.transitions[:_START, states, np.roll(states, -1)].T

    def coupling_scores(
        self, values: Floats, design: Design, breaks: Labels, states: Labels
    ) -> Floats:
        """How well each syllable fits under each coupling before it and each after it."""
        left = _without_state(self.patterns.residuals(values, design, breaks), self.levels[states])
        explained = left + self.patterns.total(design.factors_at(breaks))
        scores = np.zeros((len(values), COUPLINGS, COUPLINGS))
        for before, after in np.ndindex(COUPLINGS, COUPLINGS):
            errors = explained - self.patterns.total(design.factors(before, after))
            scores[:, before, after] = _log_density(errors / self.noise).sum(axis=1)
        return scores


def _levels(left: Floats) -> Floats:
    """Evenly spaced. Levels that are free to move drift apart until only a few are in use."""
    levels: Floats = np.linspace(-_REACH, _REACH, LEVELS) * _spread(left)[0]
    return levels


def _kinds(breaks: Labels, first: Flags) -> Labels:
    """The break before each syllable, which chooses the transitions into it."""
    return np.where(first, _START, np.roll(breaks, 1))


def _transitions(levels: Floats, states: Labels, kinds: Labels) -> Floats:
    """The next level is Gaussian around a line through the last one: a line for each break.

    Counting all 7 x 16 x 16 transitions would take far more speech than most corpora hold.
    """
    after = levels[states]
    before = np.where(kinds == _START, 0, np.roll(after, 1))
    moments = np.stack([np.ones_like(after), before, after, before**2, before * after, after**2], 1)
    sums = np.column_stack([np.bincount(kinds, column, _START + 1) for column in moments.T])
    sums += _POOLED_WEIGHT * moments.mean(axis=0)
    _, x, y, xx, xy, yy = (sums / sums[:, :1]).T
    slope = (xy - x * y) / np.maximum(xx - x**2, 1e-9)
    slope[_START] = 0
    variance = np.maximum(yy - y**2 - slope * (xy - x * y), _LEAST_VARIANCE * after.var() + 1e-9)
    expected = y[:, None] + slope[:, None] * (levels - x[:, None])
    scores = _log_density((levels - expected[:, :, None]) / np.sqrt(variance)[:, None, None])
    result: Floats = scores - np.logaddexp.reduce(scores, axis=2, keepdims=True)
    return result


def _without_state(values: Floats, height: Floats) -> Floats:
    """A state moves only the first coefficient: it has a height but no shape."""
    return np.column_stack([values[:, 0] - height, values[:, 1:]])


def _spread(values: Floats) -> Floats:
    known = values[~np.isnan(values[:, 0])]
    spread: Floats = np.sqrt((known**2).sum(axis=0) / max(len(known), 1)) + 1e-6
    return spread


def _log_density(deviations: Floats) -> Floats:
    """Gaussian, with tails that flatten. A missing measurement fits everything alike."""
    squares = np.nan_to_num(deviations) ** 2
    return -np.minimum(squares, _OUTLIER + np.log1p(squares)) / 2
