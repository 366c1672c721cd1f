"""The best path through a graph of HMM states, and the probability of each state at each frame."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tonemill.annotators.kernel import kernel

Indices = NDArray[np.int32]
Scores = NDArray[np.float32]

_UNLIKELY = 1e-120  # No path that is still possible falls below this, so none underflows.
_WORST_FRAME = -60.0  # A state's log likelihood against the best, so that float32 holds it.


class Graph(NamedTuple):
    """States that each emit from one column of a score matrix, and may all repeat at no cost.

    The arcs into state `s` are `first_arc[s]` up to `first_arc[s + 1]`. Weights are logarithms.
    """

    column: Indices
    first_arc: Indices
    source: Indices
    weight: Scores
    start: Scores
    end: Scores

    @classmethod
    def of(
        cls,
        columns: Sequence[int],
        arcs: Sequence[tuple[int, int, float]],
        starts: Iterable[tuple[int, float]],
        ends: Iterable[tuple[int, float]],
    ) -> "Graph":
        """Arcs are (target, source, weight) in any order; starts and ends are (state, weight)."""
        table = np.fromiter(chain.from_iterable(arcs), np.float64).reshape(-1, 3)
        target, source, weight = table[np.argsort(table[:, 0], kind="stable")].T
        first_arc = np.searchsorted(target, np.arange(len(columns) + 1)).astype(np.int32)
        start, end = np.full((2, len(columns)), -np.inf, np.float32)
        for weights, given in ((start, starts), (end, ends)):
            for state, own in given:
                weights[state] = max(weights[state], own)
        column = np.array(columns, np.int32)
        return cls(
            column, first_arc, source.astype(np.int32), weight.astype(np.float32), start, end
        )

    @classmethod
    def line(cls, columns: Indices) -> "Graph":
        """States that follow each other with no choice."""
        states = np.arange(len(columns) + 1, dtype=np.int32)
        start, end = np.full((2, len(columns)), -np.inf, np.float32)
        start[0] = end[-1] = 0
        weights = np.zeros(len(columns) - 1, np.float32)
        return cls(columns, np.maximum(states - 1, 0), states[:-2], weights, start, end)


def best_path(graph: Graph, scores: Scores) -> Indices | None:
    """The state at each frame (Viterbi), or None if there are too few frames for any path."""
    path = _viterbi(*graph, np.ascontiguousarray(scores))
    return path if len(path) else None


def occupancy(
    graph: Graph, scores: Scores, band: Indices | None = None
) -> NDArray[np.float32] | None:
    """The probability of each state at each frame (forward-backward), or None without a path.

    Row `t` of `band` limits frame `t` to the states from its first number up to its second.
    """
    if band is None:
        band = np.tile(np.array([0, len(graph.column)], np.int32), (len(scores), 1))
    likelihood = np.exp(np.maximum(scores - scores.max(axis=1, keepdims=True), _WORST_FRAME))
    weights = np.exp(graph.weight), np.exp(graph.start), np.exp(graph.end)
    arcs = graph.column, graph.first_arc, graph.source
    posterior = _forward_backward(*arcs, *weights, np.ascontiguousarray(likelihood), band)
    return posterior if len(posterior) else None


@kernel
def _viterbi(
    column: Indices,
    first_arc: Indices,
    source: Indices,
    weight: Scores,
    start: Scores,
    end: Scores,
    scores: Scores,
) -> Indices:
    frames, states = len(scores), len(column)
    came_by = np.empty((frames, states), np.int16)
    before, now = np.empty(states), np.empty(states)
    for state in range(states):
        now[state] = start[state] + scores[0, column[state]]
    for frame in range(1, frames):
        before, now = now, before
        for state in range(states):
            best, choice = before[state], -1
            for arc in range(first_arc[state], first_arc[state + 1]):
                score = before[source[arc]] + weight[arc]
                if score > best:
                    best, choice = score, arc - first_arc[state]
            now[state] = best + scores[frame, column[state]]
            came_by[frame, state] = choice
    best, last = -np.inf, -1
    for state in range(states):
        if now[state] + end[state] > best:
            best, last = now[state] + end[state], state
    path = np.empty(frames if last >= 0 else 0, np.int32)
    for frame in range(len(path) - 1, -1, -1):
        path[frame] = last
        if frame and came_by[frame, last] >= 0:
            last = source[first_arc[last] + came_by[frame, last]]
    return path


@kernel
def _forward_backward(
    column: Indices,
    first_arc: Indices,
    source: Indices,
    weight: Scores,
    start: Scores,
    end: Scores,
    likelihood: Scores,
    band: Indices,
) -> NDArray[np.float32]:
    frames, states = len(likelihood), len(column)
    forward = np.zeros((frames, states))
    scale = 1.0
    for frame in range(frames):
        total = 0.0
        for state in range(band[frame, 0], band[frame, 1]):
            mass = forward[frame - 1, state] if frame else start[state]
            if frame:
                for arc in range(first_arc[state], first_arc[state + 1]):
                    mass += forward[frame - 1, source[arc]] * weight[arc]
            if mass > 0:
                mass = max(mass * scale * likelihood[frame, column[state]], _UNLIKELY)
                forward[frame, state] = mass
                total += mass
        if total == 0:
            return np.zeros((0, states), np.float32)
        scale = 1 / total

    posterior = np.zeros((frames, states), np.float32)
    backward, earlier = np.zeros(states), np.zeros(states)
    for state in range(states):
        backward[state] = end[state]
    for frame in range(frames - 1, -1, -1):
        joint = total = 0.0
        for state in range(band[frame, 0], band[frame, 1]):
            if forward[frame, state] > 0:
                joint += forward[frame, state] * backward[state]
                total += backward[state]
        if joint == 0:
            return np.zeros((0, states), np.float32)
        for state in range(states):
            earlier[state] = 0
        per_joint, per_total = 1 / joint, 1 / total
        for state in range(band[frame, 0], band[frame, 1]):
            if backward[state] > 0 and forward[frame, state] > 0:
                share = forward[frame, state] * backward[state] * per_joint
                if share > 1e-8:
                    posterior[frame, state] = share
                mass = backward[state] * per_total * likelihood[frame, column[state]]
                mass = max(mass, _UNLIKELY)
                earlier[state] += mass
                for arc in range(first_arc[state], first_arc[state + 1]):
                    earlier[source[arc]] += mass * weight[arc]
        backward, earlier = earlier, backward
    return posterior
