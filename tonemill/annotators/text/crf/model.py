"""A CRF's stored weights, and the scores that they give.

Scoring here is faster than a call into crfsuite, and it lets the caller constrain the path.
"""

from collections.abc import Sequence
from itertools import accumulate, chain
from typing import Annotated

import numpy as np
from msgspec import Meta, Struct
from numpy.typing import NDArray

from tonemill.annotators.text.crf.hashing import Hashes, hashed, hashed_concatenations
from tonemill.annotators.text.crf.templates import Items, Templates

UNIT = 50
"""Weights are whole numbers, in fiftieths."""
LARGEST_WEIGHT = 10 * UNIT

_LEADING_BITS = 18
_TRAILING_BITS = np.uint64(64 - _LEADING_BITS)
_UNKNOWN = np.array([2**64 - 1], np.uint64)
"""The last row, without weights, stands for any attribute that the model lacks."""

Weight = Annotated[int, Meta(ge=-LARGEST_WEIGHT, le=LARGEST_WEIGHT)]
Scores = NDArray[np.int32]
"""A row for each item, and a column for each label."""


class CrfWeights(Struct, frozen=True):
    states: dict[str, dict[str, Weight]]
    """By label, the weight of each attribute."""
    transitions: dict[str, dict[str, Weight]]
    """By label, the weight of each label after it."""


class Crf:
    def __init__(self, weights: CrfWeights, labels: Sequence[str], templates: Templates) -> None:
        self.transitions = [
            [weights.transitions.get(label, {}).get(following, 0) for following in labels]
            for label in labels
        ]
        self._templates = templates
        states = [weights.states.get(label, {}) for label in labels]
        hashes = [hashed(list(state))[0] for state in states]
        self._attributes = np.unique(np.concatenate([*hashes, _UNKNOWN]))
        leading = np.arange(1 << _LEADING_BITS, dtype=np.uint64) << _TRAILING_BITS
        self._first_rows = self._attributes.searchsorted(leading).astype(np.int32)
        self._weights = np.zeros((len(self._attributes), len(labels)), np.int16)
        for column, state in enumerate(states):
            self._weights[self._attributes.searchsorted(hashes[column]), column] = [*state.values()]

    def scores(self, batch: Sequence[Items]) -> Scores:
        """For the items of all the clauses, in order."""
        hashes = hashed_concatenations(*self._templates.laid_out(batch))
        scores: Scores = self._weights_of(hashes).sum(axis=0, dtype=np.int32)
        firsts = accumulate((len(items.rows) for items in batch), initial=0)
        extras = {
            first + index: attributes
            for items, first in zip(batch, firsts, strict=False)
            for index, attributes in items.extras.items()
        }
        if extras:
            scores[list(extras)] += self.weigh(list(extras.values()))
        return scores

    def weigh(self, groups: Sequence[Sequence[str]]) -> Scores:
        """The summed weights of each group of attributes. No group may be empty."""
        hashes, _ = hashed(list(chain.from_iterable(groups)))
        starts = list(accumulate(map(len, groups[:-1]), initial=0))
        scores: Scores = np.add.reduceat(self._weights_of(hashes), starts, dtype=np.int32)
        return scores

    def _weights_of(self, hashes: Hashes) -> NDArray[np.int16]:
        """Most hashes are the first with their leading bits, and only the rest need a search."""
        rows = self._first_rows.take((hashes >> _TRAILING_BITS).view(np.int64))
        further = self._attributes.take(rows) < hashes
        rows[further] = self._attributes.searchsorted(hashes[further])
        rows[self._attributes.take(rows) != hashes] = -1
        return self._weights.take(rows, axis=0)
