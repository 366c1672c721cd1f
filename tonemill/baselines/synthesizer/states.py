"""Dividing each aligned phone's frames among its states. The phone's own boundaries stay."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from tonemill.annotators.alignment.gaussians import mean_and_variance, pooled_variance, sum_by_label
from tonemill.annotators.kernel import kernel
from tonemill.annotators.pitch.units import Floats

Counts = NDArray[np.int64]

_ROUNDS = 4


def state_lengths(frames: Floats, lengths: Counts, labels: Sequence[str], states: int) -> Counts:
    """Phone × state frame counts, by Viterbi training of a model for each label.

    `frames` holds the phones end to end. One with fewer frames than states skips some.
    """
    models = np.unique(labels, return_inverse=True)[1]
    edges = np.rint(np.outer(lengths, np.arange(states + 1) / states)).astype(np.int64)
    counts: Counts = np.diff(edges)
    names = (models[:, None] * states + np.arange(states)).ravel()
    for _ in range(_ROUNDS):
        moments = moments_of(frames, np.repeat(names, counts.ravel()), names.max() + 1)
        spread = np.sqrt(pooled_variance(moments))
        means = (mean_and_variance(moments)[0] / spread).reshape(-1, states, frames.shape[1])
        _realign(frames / spread, means, models, counts)
    return counts


def moments_of(frames: Floats, labels: NDArray[np.integer], count: int) -> Floats:
    """The aligner's `Moments`, in double precision: log F0 varies too little for single."""
    owners = labels.astype(np.int32)
    parts = (np.ones((len(frames), 1)), frames, frames**2)
    return np.hstack([sum_by_label(part, owners, count) for part in parts])


@kernel
def _realign(frames: Floats, means: Floats, models: NDArray[np.intp], counts: Counts) -> None:
    states, start = counts.shape[1], 0
    for phone in range(len(counts)):
        length = counts[phone].sum()
        if length > states:
            costs = np.full((length + 1, states + 1), np.inf)
            costs[0, 0] = 0
            for t in range(length):
                for state in range(states):
                    cost = min(costs[t, state], costs[t, state + 1])
                    for d in range(frames.shape[1]):
                        cost += (frames[start + t, d] - means[models[phone], state, d]) ** 2
                    costs[t + 1, state + 1] = cost
            counts[phone] = 0
            state = states - 1
            for t in range(length - 1, -1, -1):
                counts[phone, state] += 1
                if costs[t, state] < costs[t, state + 1]:
                    state -= 1
        start += length
