"""Viterbi search where any label may follow any other, at a score that can change at each step.

It chooses pitch candidates, octaves, prosodic states and breaks. The aligner's graphs are large
and sparse, and have their own search in `alignment/search.py`.
"""

import numpy as np
from numpy.typing import NDArray

from tonemill.annotators.kernel import kernel

Labels = NDArray[np.int64]


def viterbi(
    scores: NDArray[np.float64], transitions: NDArray[np.float64], kinds: Labels | None = None
) -> Labels:
    """Maximize the sum of `scores[row, label]` and `transitions[kind, label before, label]`.

    `kinds` says which transitions lead into each row. Without it, each row has its own. The first
    row comes from whichever label suits it best.
    """
    kinds = np.arange(len(scores)) if kinds is None else kinds
    return _search(np.ascontiguousarray(scores), np.ascontiguousarray(transitions), kinds)


@kernel
def _search(scores: NDArray[np.float64], transitions: NDArray[np.float64], kinds: Labels) -> Labels:
    rows, labels = scores.shape
    totals, came_from = np.zeros((rows + 1, labels)), np.zeros((rows, labels), np.int64)
    for row in range(rows):
        for label in range(labels):
            best = -np.inf
            for before in range(labels):
                total = totals[row, before] + transitions[kinds[row], before, label]
                if total > best:
                    best, came_from[row, label] = total, before
            totals[row + 1, label] = best + scores[row, label]
    path = np.zeros(rows, np.int64)
    for row in range(rows - 1, -1, -1):
        path[row] = came_from[row + 1, path[row + 1]] if row + 1 < rows else totals[rows].argmax()
    return path
