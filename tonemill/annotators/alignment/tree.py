"""Decision trees that tie contexts whose frames are alike.

A context is described by a set of facts, such as `left:nasal`, and every fact is a question.
The caller decides what the facts are, and a context that was never seen still reaches a leaf.
"""

import heapq
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tonemill.annotators.alignment.gaussians import Moments, mean_and_variance
from tonemill.schemas.arrays import Floats

_VARIANCE_FLOOR = 0.01  # Of the variance of all frames.


class Split(NamedTuple):
    """A child of 0 or more is another split. Leaf `n` is written `~n`."""

    fact: str
    yes: int
    no: int


class Tree(NamedTuple):
    """Plain data, which msgspec can write as JSON and read back. The first split is the root."""

    splits: tuple[Split, ...]

    @property
    def leaves(self) -> int:
        return len(self.splits) + 1

    def is_whole(self) -> bool:
        """Whether each node but the root has one parent, so that `leaf` always ends at a leaf."""
        children = sorted(child for split in self.splits for child in (split.yes, split.no))
        return not children or children == [*range(-self.leaves, 0), *range(1, len(self.splits))]

    def leaf(self, facts: Collection[str]) -> int:
        node = 0 if self.splits else ~0
        while node >= 0:
            fact, yes, no = self.splits[node]
            node = yes if fact in facts else no
        return ~node


def grow_tree(
    contexts: Sequence[Collection[str]],
    moments: Moments,
    *,
    most_leaves: int,
    least_count: float,
    least_gain: float = 0.0,
) -> Tree:
    """Split the leaf that gains most log likelihood, again and again.

    `moments` has a row for each context. No leaf gets fewer than `least_count` frames.
    """
    facts = sorted({fact for context in contexts for fact in context})
    column = {fact: number for number, fact in enumerate(facts)}
    holds = np.zeros((len(contexts), len(facts)), np.bool_)
    for row, context in enumerate(contexts):
        holds[row, [column[fact] for fact in context]] = True
    floor = _VARIANCE_FLOOR * mean_and_variance(moments.sum(axis=0))[1] + 1e-12

    members: list[NDArray[np.intp]] = []
    waiting: list[tuple[float, int, int]] = []

    def add_node(rows: NDArray[np.intp]) -> int:
        gains = _gains(holds[rows], moments[rows], floor, least_count)
        if gains.max(initial=-np.inf) > least_gain:
            heapq.heappush(waiting, (-float(gains.max()), len(members), int(gains.argmax())))
        members.append(rows)
        return len(members) - 1

    add_node(np.arange(len(contexts)))
    splits: dict[int, Split] = {}
    while waiting and len(splits) + 1 < most_leaves:
        _, node, fact = heapq.heappop(waiting)
        rows, answers = members[node], holds[members[node], fact]
        splits[node] = Split(facts[fact], add_node(rows[answers]), add_node(rows[~answers]))
    leaves = (node for node in range(len(members)) if node not in splits)
    names = {node: n for n, node in enumerate(splits)} | {node: ~n for n, node in enumerate(leaves)}
    return Tree(tuple(Split(fact, names[yes], names[no]) for fact, yes, no in splits.values()))


def _gains(holds: NDArray[np.bool_], moments: Moments, floor: Floats, least: float) -> Floats:
    whole = moments.sum(axis=0)
    counts = moments[:, 0] @ holds
    allowed = np.minimum(counts, whole[0] - counts) >= max(least, 1e-6)
    yes = holds[:, allowed].T @ moments
    gains = np.full(holds.shape[1], -np.inf)
    halves = _log_likelihood(yes, floor) + _log_likelihood(whole - yes, floor)
    gains[allowed] = halves - _log_likelihood(whole, floor)
    return gains


def _log_likelihood(moments: Moments, floor: Floats) -> Floats:
    """The log likelihood of frames under their own Gaussian, but for a constant per frame."""
    variance = np.maximum(mean_and_variance(moments)[1], floor)
    return np.asarray(-0.5 * moments[..., 0] * np.log(variance).sum(axis=-1))
