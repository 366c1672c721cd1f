"""Dividing each aligned phone's frames among its states. The phone's own boundaries stay."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from tonemill.annotators.alignment.gaussians import (
    mean_and_variance,
    moments_by_label,
    pooled_variance,
)
from tonemill.annotators.alignment.search import Graph, best_path
from tonemill.schemas.arrays import Floats

Counts = NDArray[np.int64]

_ROUNDS = 4


def state_lengths(frames: Floats, lengths: Counts, labels: Sequence[str], states: int) -> Counts:
    """Phone × state frame counts, by Viterbi training of a model for each label.

    `frames` holds the phones end to end. One with fewer frames than states skips some.
    """
    models = np.unique(labels, return_inverse=True)[1]
    edges = np.rint(np.outer(lengths, np.arange(states + 1) / states)).astype(np.int64)
    counts: Counts = np.diff(edges)
    names = (models[:, None] * states + np.arange(states)).ravel().astype(np.int32)
    line = Graph.line(np.arange(states, dtype=np.int32))
    for _ in range(_ROUNDS):
        moments = moments_by_label(frames, np.repeat(names, counts.ravel()), names.max() + 1)
        means = mean_and_variance(moments)[0].reshape(-1, states, frames.shape[1])
        squares = (frames[:, None] - means[np.repeat(models, lengths)]) ** 2
        scores = (squares @ (-1 / pooled_variance(moments))).astype(np.float32)
        for phone, own in enumerate(np.split(scores, np.cumsum(lengths[:-1]))):
            if (path := best_path(line, own)) is not None:
                counts[phone] = np.bincount(path)
    return counts
