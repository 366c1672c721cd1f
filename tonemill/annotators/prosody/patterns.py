"""A syllable's pitch, duration or energy as a sum of patterns, one for each thing that affects it.

What the patterns leave unexplained is prosody: the hidden state, and noise.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from tonemill.annotators.prosody.observations import Names, Observations
from tonemill.annotators.viterbi import Labels
from tonemill.schemas.arrays import Floats

COUPLINGS = 3
TIGHT, LOOSE, APART = range(COUPLINGS)
COUPLING = np.array([TIGHT, LOOSE, LOOSE, APART, LOOSE, APART, APART])
"""For each break, how much a neighbour's tone is coarticulated across it."""

_OWN_RIDGE = 3.0  # Syllables' worth of zeros in each pattern, so that a rare one stays small.
_NEIGHBOUR_RIDGE = 20.0
_SWEEPS = 4


@dataclass(frozen=True)
class Inventory:
    """The tones, initials and finals that have patterns. Number 0 stands for all others."""

    names: tuple[Names, ...]

    @classmethod
    def of(cls, seen: Observations) -> Self:
        return cls(tuple(np.unique(names) for names in (seen.tone, seen.initial, seen.final)))

    def design(self, seen: Observations) -> "Design":
        own = []
        for known, names in zip(self.names, (seen.tone, seen.initial, seen.final), strict=True):
            places = np.minimum(np.searchsorted(known, names), len(known) - 1)
            own.append(np.where(known[places] == names, places + 1, 0))
        return Design(tuple(own), tuple(len(known) + 1 for known in self.names), seen.utterance)


@dataclass(frozen=True)
class Design:
    """Which patterns apply to each syllable: the design matrix, as a column of indices a factor."""

    own: tuple[Labels, ...]
    own_sizes: tuple[int, ...]
    utterance: Labels

    @property
    def sizes(self) -> tuple[int, ...]:
        tone_pairs = COUPLINGS * self.own_sizes[0] ** 2
        return (*self.own_sizes, tone_pairs, tone_pairs)

    def factors(self, before: Labels | int, after: Labels | int) -> tuple[Labels, ...]:
        """Given how each syllable is coupled to the one before it and the one after it."""
        tone, tones = self.own[0], self.own_sizes[0]
        neighbours = (
            np.where(coupling == APART, 0, (coupling * tones + np.roll(tone, side)) * tones + tone)
            for coupling, side in ((before, 1), (after, -1))
        )
        return (*self.own, *neighbours)

    def factors_at(self, breaks: Labels) -> tuple[Labels, ...]:
        after = np.where(np.diff(self.utterance, append=-1) != 0, APART, COUPLING[breaks])
        return self.factors(np.roll(after, 1), after)

    def utterance_pattern(self, values: Floats) -> Floats:
        """The utterance's own height, tempo or loudness. It has no shape."""
        pattern = np.zeros_like(values)
        means = group_means(values[:, :1], self.utterance, self.utterance[-1] + 1, 1e-9)
        pattern[:, :1] = means[self.utterance]
        return pattern


@dataclass(frozen=True)
class Patterns:
    tables: tuple[Floats, ...]
    """A pattern for each value of each of a `Design`'s factors."""

    @classmethod
    def fit(cls, values: Floats, design: Design, breaks: Labels) -> Self:
        """Backfitting: each factor in turn explains what the others leave."""
        factors = design.factors_at(breaks)
        tables = [np.zeros((size, values.shape[1])) for size in design.sizes]
        left = values.copy()
        for _ in range(_SWEEPS):
            left -= design.utterance_pattern(left)
            for i, factor in enumerate(factors):
                left += tables[i][factor]
                if i < len(design.own):
                    tables[i] = group_means(left, factor, len(tables[i]), _OWN_RIDGE)
                else:
                    tables[i] = _neighbour_patterns(left, factor, len(tables[i]))
                left -= tables[i][factor]
        return cls(tuple(tables))

    def total(self, factors: tuple[Labels, ...]) -> Floats:
        parts = [table[factor] for table, factor in zip(self.tables, factors, strict=True)]
        total: Floats = np.sum(parts, axis=0)
        return total

    def residuals(self, values: Floats, design: Design, breaks: Labels) -> Floats:
        left = values - self.total(design.factors_at(breaks))
        return left - design.utterance_pattern(left)


def group_means(values: Floats, groups: Labels, size: int, ridge: float) -> Floats:
    """Each group's mean row, shrunk as if by `ridge` rows of zeros. Rows of NaN are left out."""
    known = ~np.isnan(values[:, 0])
    groups = groups[known]
    sums = [np.bincount(groups, column, size) for column in values[known].T]
    means: Floats = np.column_stack(sums) / (np.bincount(groups, minlength=size) + ridge)[:, None]
    return means


def _neighbour_patterns(values: Floats, factor: Labels, size: int) -> Floats:
    """Centred for each coupling: what a break does whatever the tones belongs to the states."""
    coupling = np.where(factor == 0, APART, factor // (size // COUPLINGS))
    centred = values - group_means(values, coupling, COUPLINGS, 1e-9)[coupling]
    return group_means(centred, factor, size, _NEIGHBOUR_RIDGE)
