"""One of pitch, duration and energy in the joint model: patterns, a hidden state, and noise."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from tonemill.annotators.kernel import kernel
from tonemill.annotators.pitch.units import Floats
from tonemill.annotators.prosody.observations import BREAKS, Flags, Labels
from tonemill.annotators.prosody.patterns import COUPLINGS, Design, Patterns, group_means

LEVELS = 16

_START = len(BREAKS)  # Stands for the break before an utterance's first syllable.
_LEAST_NOISE = 0.35  # Of the residuals' spread. Sixteen levels could otherwise absorb all noise.
_POOLED_WEIGHT = 10.0  # Junctures' worth of all breaks in each break's own transitions.
_WILDEST = 16.0  # Squared deviations, beyond which a measurement is an error and tells nothing.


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
        """Begin with states that hold equal shares of what the patterns leave."""
        left = Patterns.fit(values, design, breaks).residuals(values, design, breaks)
        height = np.nan_to_num(left[:, 0])
        states = np.argsort(np.argsort(height, kind="stable")) * LEVELS // len(height)
        levels = group_means(height[:, None], states, LEVELS, 1e-9)[:, 0]
        return cls.fit(values, design, breaks, first, states, levels)

    @classmethod
    def fit(
        cls,
        values: Floats,
        design: Design,
        breaks: Labels,
        first: Flags,
        states: Labels,
        levels: Floats,
    ) -> Self:
        """Re-estimate everything from these labels. `levels` are the states' present values."""
        patterns = Patterns.fit(_less(values, levels[states]), design, breaks)
        left = patterns.residuals(values, design, breaks)
        moves = group_means(_less(left, levels[states])[:, :1], states, LEVELS, 1.0)[:, 0]
        levels = np.sort(levels + moves)
        noise = np.maximum(_spread(_less(left, levels[states])), _LEAST_NOISE * _spread(left))
        return cls(patterns, levels, noise, _transitions(levels, states, _kinds(breaks, first)))

    def states(self, values: Floats, design: Design, breaks: Labels, first: Flags) -> Labels:
        height = self.patterns.residuals(values, design, breaks)[:, :1]
        fits = _log_fit((height - self.levels) / self.noise[0])
        return viterbi(fits, self.transitions, _kinds(breaks, first))

    def transition_scores(self, states: Labels) -> Floats:
        """How well each break after each syllable explains the step to the next state."""
        return self.transitions[:_START, states, np.roll(states, -1)].T

    def coupling_scores(
        self, values: Floats, design: Design, breaks: Labels, states: Labels
    ) -> Floats:
        """How well each syllable fits under each coupling before it and each after it."""
        left = _less(self.patterns.residuals(values, design, breaks), self.levels[states])
        explained = left + self.patterns.total(design.factors_at(breaks))
        scores = np.zeros((len(values), COUPLINGS, COUPLINGS))
        for before, after in np.ndindex(COUPLINGS, COUPLINGS):
            errors = explained - self.patterns.total(design.factors(before, after))
            scores[:, before, after] = _log_fit(errors / self.noise).sum(axis=1)
        return scores


@kernel
def viterbi(scores: Floats, transitions: Floats, kinds: Labels) -> Labels:
    """The best labels, where the step into row `i` scores by `transitions[kinds[i]]`."""
    count, labels = scores.shape
    came_from = np.zeros((count, labels), np.int64)
    totals = np.zeros(labels)
    for row in range(count):
        reached = np.full(labels, -np.inf)
        for label in range(labels):
            for before in range(labels):
                total = totals[before] + transitions[kinds[row], before, label]
                if total > reached[label]:
                    reached[label] = total
                    came_from[row, label] = before
        totals = reached + scores[row]
        totals -= totals.max()
    path = np.empty(count, np.int64)
    path[-1] = np.argmax(totals)
    for row in range(count - 1, 0, -1):
        path[row - 1] = came_from[row, path[row]]
    return path


def _kinds(breaks: Labels, first: Flags) -> Labels:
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
    variance = np.maximum(yy - y**2 - slope * (xy - x * y), 0.05 * after.var() + 1e-9)
    expected = y[:, None] + slope[:, None] * (levels - x[:, None])
    density = _log_fit((levels - expected[:, :, None]) / np.sqrt(variance)[:, None, None])
    scores = density + np.log(np.gradient(levels) + 1e-9)
    result: Floats = scores - np.logaddexp.reduce(scores, axis=2, keepdims=True)
    return result


def _less(values: Floats, height: Floats) -> Floats:
    return np.column_stack([values[:, 0] - height, values[:, 1:]])


def _spread(values: Floats) -> Floats:
    known = values[~np.isnan(values[:, 0])]
    spread: Floats = np.sqrt((known**2).sum(axis=0) / max(len(known), 1)) + 1e-6
    return spread


def _log_fit(deviations: Floats) -> Floats:
    """Gaussian, with tails that flatten. A missing measurement fits everything alike."""
    squares = np.nan_to_num(deviations) ** 2
    return -np.minimum(squares, _WILDEST + np.log1p(squares)) / 2
