"""From frame scores to a lattice, through a network of nodes joined by chains of HMM states.

One sweep forward and one backward give the best score of any path through each node at each
frame. Those near the best are the lattice's nodes, and its arcs are then scored exactly from node
to node, so no sweep needs back pointers.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tonemill.annotators.alignment.search import Indices, Scores
from tonemill.annotators.kernel import kernel
from tonemill.baselines.recognizer.lattice import NOTHING, Lattice
from tonemill.schemas.arrays import Flags, Floats

SEARCH_BEAM = 260.0
LATTICE_BEAM = 200.0
_MOST_NODES = 6  # For each frame, on average: noise makes every syllable about as likely.
_ROUNDING = 1e-6


class Chain(NamedTuple):
    """States that lead from one node to another. Each emits from a column of the scores."""

    source: int
    target: int
    columns: tuple[int, ...]
    label: int = NOTHING
    weight: float = 0.0
    """The log probability of entering it."""


class _Chains(NamedTuple):
    """Sorted by source: those of node `n` are `first_chain[n]` up to `first_chain[n + 1]`."""

    first_chain: Indices
    target: Indices
    label: Indices
    weight: Floats
    first_state: Indices
    column: Indices

    @classmethod
    def of(cls, chains: Sequence[Chain], nodes: int) -> "_Chains":
        sources, targets, columns, labels, weights = zip(*sorted(chains), strict=True)
        return cls(
            np.searchsorted(sources, np.arange(nodes + 1)).astype(np.int32),
            np.array(targets, np.int32),
            np.array(labels, np.int32),
            np.array(weights, np.float64),
            np.cumsum([0, *map(len, columns)]).astype(np.int32),
            np.array([column for own in columns for column in own], np.int32),
        )


class Sweep(NamedTuple):
    """A row for each number of frames, counted from the end at which the sweep began."""

    reached: Floats
    """The best score at each node."""
    leader: Floats
    """The best score in any state."""


class Decoder:
    """Paths start and end at the node `rest`. `repeats` says which columns' states may loop."""

    def __init__(self, chains: Sequence[Chain], rest: int, repeats: Flags) -> None:
        nodes = 1 + max(max(chain.source, chain.target) for chain in chains)
        reverse = [Chain(c.target, c.source, c.columns[::-1], c.label, c.weight) for c in chains]
        self._ahead, self._back = _Chains.of(chains, nodes), _Chains.of(reverse, nodes)
        self._rest, self._stay = rest, np.where(repeats, 0.0, -np.inf)

    def lattice(
        self, scores: Scores, search_beam: float = SEARCH_BEAM, beam: float = LATTICE_BEAM
    ) -> Lattice:
        """The paths within `beam` of the best. Empty if the frames are too few for any."""
        shape = len(scores) + 1, len(self._ahead.first_chain) - 1
        blind, rest = Sweep(np.zeros(shape), np.zeros(shape[0])), self._rest
        for width in (search_beam, np.inf):  # A narrow search can lose every way to the end.
            ahead = _sweep(self._ahead, self._stay, scores, rest, width, blind, -np.inf)
            if (floor := ahead.reached[-1, rest] - beam) > -np.inf:
                break
        else:
            return Lattice.empty()
        back = _sweep(self._back, self._stay, scores[::-1].copy(), rest, np.inf, ahead, floor)
        before, after = ahead.reached, back.reached[::-1]
        frame, node, floor = _likeliest(before + after)
        number = np.full(shape, -1, np.int32)
        number[frame, node] = np.arange(len(node))
        nodes = frame, node, number, before[frame, node], after[frame, node]
        arcs = _arcs(self._ahead, self._stay, scores, *nodes, back.leader, floor)
        return _connected(frame, arcs)


def _likeliest(through: Floats) -> tuple[Indices, Indices, float]:
    """The frames and nodes to keep, and the score of the worst path that needs one of them."""
    frame, node = np.nonzero(through > -np.inf)
    scores = through[frame, node]
    crowded = np.sort(scores)[-_MOST_NODES * len(through) :][0]
    floor = min(crowded, scores[-1]) - _ROUNDING  # The last node is the end, which must stay.
    kept = scores > floor
    return frame[kept].astype(np.int32), node[kept].astype(np.int32), float(floor)


def _connected(frame: Indices, arcs: Floats) -> Lattice:
    source, target, label = arcs[:, :3].T.astype(np.int32)
    useful = _on_a_path(source, target, len(frame))
    kept, renumbered = useful[source] & useful[target], (np.cumsum(useful) - 1).astype(np.int32)
    ends = renumbered[source[kept]], renumbered[target[kept]]
    return Lattice(frame[useful], *ends, label[kept], arcs[kept, 3])


@kernel
def _on_a_path(source: Indices, target: Indices, nodes: int) -> Flags:
    reached, reaches = np.zeros(nodes, np.bool_), np.zeros(nodes, np.bool_)
    reached[0] = reaches[-1] = True
    for arc in range(len(source)):
        reached[target[arc]] |= reached[source[arc]]
    for arc in range(len(source) - 1, -1, -1):
        reaches[source[arc]] |= reaches[target[arc]]
    return reached & reaches


@kernel
def _sweep(
    chains: _Chains,
    stay: Floats,
    scores: Scores,
    start: int,
    beam: float,
    other: Sweep,
    floor: float,
) -> Sweep:
    """Drops what falls `beam` behind the best, and what cannot beat `floor` given the `other`
    sweep, which came from the opposite end."""
    first_chain, target, _, weight, first_state, column = chains
    nodes = len(first_chain) - 1
    reached = np.full((len(scores) + 1, nodes), -np.inf)
    reached[0, start] = 0.0
    held = np.full(len(column), -np.inf)
    busy_node, busy_chain = np.zeros(nodes, np.bool_), np.zeros(len(target), np.bool_)
    leader, least = np.zeros(len(scores) + 1), -np.inf
    for frame in range(len(scores)):
        heard, best, left = scores[frame], -np.inf, len(scores) - frame
        arrived, hopeless = reached[frame + 1], floor - other.leader[left - 1]
        for node in range(nodes):
            entry = reached[frame, node]
            enters = entry > least and entry + other.reached[left, node] > floor
            if not enters:
                entry = reached[frame, node] = -np.inf
                if not busy_node[node]:
                    continue
            busy_node[node] = False
            for chain in range(first_chain[node], first_chain[node + 1]):
                if not (enters or busy_chain[chain]):
                    continue
                previous, score, top = entry + weight[chain], -np.inf, -np.inf
                for state in range(first_state[chain], first_state[chain + 1]):
                    score = max(previous, held[state] + stay[column[state]]) + heard[column[state]]
                    previous, held[state], top = held[state], score, max(top, score)
                # The other sweep may have paid this chain's weight too.
                busy_chain[chain] = top > max(least, hopeless + weight[chain])
                if busy_chain[chain]:
                    busy_node[node], best = True, max(best, top)
                    arrived[target[chain]] = max(arrived[target[chain]], score)
                else:
                    for state in range(first_state[chain], first_state[chain + 1]):
                        held[state] = -np.inf
        leader[frame + 1], least = best, best - beam
    for node in range(nodes):
        if node != start:
            reached[-1, node] = -np.inf
    return Sweep(reached, leader)


@kernel
def _arcs(
    chains: _Chains,
    stay: Floats,
    scores: Scores,
    frames: Indices,
    nodes: Indices,
    number: Indices,
    before: Floats,
    after: Floats,
    leader: Floats,
    floor: float,
) -> Floats:
    """A row (source, target, label, score) for each chain between two nodes of the lattice."""
    first_chain, target, label, weight, first_state, column = chains
    arcs, count = np.empty((1024, 4)), 0
    held = np.empty(len(column))
    for source in range(len(nodes)):
        for chain in range(first_chain[nodes[source]], first_chain[nodes[source] + 1]):
            first, stop = first_state[chain], first_state[chain + 1]
            held[first:stop] = -np.inf
            needed = floor - before[source] - weight[chain]
            for frame in range(frames[source], len(scores)):
                previous = 0.0 if frame == frames[source] else -np.inf
                score = top = -np.inf
                for state in range(first, stop):
                    score = max(previous, held[state] + stay[column[state]])
                    score += scores[frame, column[state]]
                    previous, held[state], top = held[state], score, max(top, score)
                end = number[frame + 1, target[chain]]
                if end >= 0 and score + after[end] > needed:
                    if count == len(arcs):
                        arcs = np.concatenate((arcs, arcs))
                    arcs[count, 0], arcs[count, 1] = source, end
                    arcs[count, 2], arcs[count, 3] = label[chain], score + weight[chain]
                    count += 1
                if top + leader[len(scores) - frame - 1] < needed + weight[chain]:
                    break
    return arcs[:count]
