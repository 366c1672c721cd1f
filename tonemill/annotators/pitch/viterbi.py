"""The best sequence of labels, for pitch candidates, octaves, prosodic states and breaks alike."""

import numpy as np
from numpy.typing import NDArray

from tonemill.annotators.kernel import kernel
from tonemill.annotators.pitch.units import Floats

Labels = NDArray[np.int64]


def viterbi(scores: Floats, transitions: Floats, kinds: Labels | None = None) -> Labels:
    """Maximize the sum of `scores[row, label]` and `transitions[kind, label before, label]`.

    `kinds` says which transitions lead into each row. Without it, each row has its own.
    """
    kinds = np.arange(len(scores)) if kinds is None else kinds
    totals = np.array(scores, np.float64, order="C")
    came_from, path = np.zeros(scores.shape, np.int64), np.zeros(len(scores), np.int64)
    if len(scores):
        _forward(totals, np.ascontiguousarray(transitions, np.float64), kinds, came_from)
        path[-1] = np.argmax(totals[-1])
        _backward(came_from, path)
    return path


@kernel
def _forward(totals: Floats, transitions: Floats, kinds: Labels, came_from: Labels) -> None:
    count, labels = totals.shape
    for row in range(count):
        for label in range(labels):
            best = -np.inf
            for before in range(labels):
                total = transitions[kinds[row], before, label]
                if row > 0:
                    total += totals[row - 1, before]
                if total > best:
                    best = total
                    came_from[row, label] = before
            totals[row, label] += best


@kernel
def _backward(came_from: Labels, path: Labels) -> None:
    for row in range(len(path) - 1, 0, -1):
        path[row - 1] = came_from[row, path[row]]
