"""Diagonal Gaussians and their mixtures, estimated from statistics that add up across tasks."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from tonemill.annotators.alignment.features import Frames
from tonemill.annotators.alignment.search import Indices, Scores
from tonemill.schemas.arrays import Floats

Precision = TypeVar("Precision", np.float32, np.float64)

Moments = NDArray[np.float64]
"""A row for each Gaussian: its count of frames, then their sums, then their sums of squares."""

_PRIOR_FRAMES = 20.0  # The weight of the pooled variance in each component's own.
_ROUNDS_A_SPLIT = 2
_SPLIT_OFFSET = 0.2  # Standard deviations by which each half of a split component moves.


def total(parts: Iterable[Floats]) -> Floats:
    """Statistics added up in the order given, so that the last bit is always the same."""
    return reduce(np.add, parts)


def powers(frames: NDArray[Precision]) -> NDArray[Precision]:
    """Each frame as a row of `Moments`. Log likelihoods are linear in these too."""
    return np.hstack([np.ones((len(frames), 1), frames.dtype), frames, frames * frames])


def moments_by_label(frames: NDArray[Precision], labels: Indices, count: int) -> Moments:
    """The moments of the frames with each label from 0 up to `count`."""
    return sum_by_label(powers(frames), labels, count)


def sum_by_label(rows: NDArray[np.floating], labels: Indices, count: int) -> Floats:
    members = np.ones(len(labels)), labels, np.arange(len(labels) + 1)
    return np.asarray(sparse.csc_array(members, shape=(count, len(labels))) @ rows)


def mean_and_variance(moments: Moments) -> tuple[Floats, Floats]:
    """Of one row or of many. A row without frames gives zeros."""
    averages = moments[..., 1:] / np.maximum(moments[..., :1], 1e-10)
    mean, square = np.split(averages, 2, axis=-1)
    return mean, np.maximum(square - mean**2, 0)


def pooled_variance(moments: Moments) -> Floats:
    """The variance of all frames, each around the mean of its own row."""
    counts = moments[:, :1]
    pooled: Floats = (counts * mean_and_variance(moments)[1]).sum(axis=0) / max(counts.sum(), 1e-10)
    return np.maximum(pooled, 1e-6)


@dataclass(frozen=True)
class Mixtures:
    """A mixture for each state. `state` says whose each component is, in ascending order."""

    state: Indices
    weight: Floats
    mean: Floats
    variance: Floats

    @classmethod
    def single(cls, mean: Floats, variance: Floats) -> "Mixtures":
        """One Gaussian for each state."""
        states = np.arange(len(mean), dtype=np.int32)
        return cls(states, np.ones(len(mean)), mean, np.broadcast_to(variance, mean.shape).copy())

    def __len__(self) -> int:
        return int(self.state[-1]) + 1

    def scores(self, frames: Frames) -> Scores:
        """The log likelihood of each frame (row) in each state, by the state's best component."""
        terms, (ranks, order) = powers(frames).T, self._ranks
        best = ranks[0] @ terms
        for rank in ranks[1:]:
            np.maximum(best[: len(rank)], rank @ terms, out=best[: len(rank)])
        return best[order].T

    def component_scores(self, frames: Frames, components: Indices) -> Scores:
        """Column-major, in which maxima over each frame's scores are quick."""
        return (self._coefficients[components] @ powers(frames).T).T

    def accumulate(self, frames: Frames, states: Indices) -> Moments:
        """The moments of each component, given the state of each frame."""
        terms = powers(frames)
        moments = np.zeros((len(self.state), terms.shape[1]))
        for state, rows in enumerate(rows_by_label(states, len(self))):
            own = slice(self._firsts[state], self._firsts[state + 1])
            scores = self._coefficients[own] @ (heard := terms[rows]).T
            shares = np.exp(np.maximum(scores - scores.max(axis=0), -30))
            moments[own] = shares / shares.sum(axis=0) @ heard
        return moments

    def updated(self, moments: Moments) -> "Mixtures":
        """Re-estimated, with each variance shrunk towards the pooled one."""
        counts = moments[:, :1]
        mean, variance = mean_and_variance(moments)
        prior = _PRIOR_FRAMES * pooled_variance(moments)
        variance = (counts * variance + prior) / (counts + _PRIOR_FRAMES)
        mass = counts[:, 0] + 1
        weight = mass / np.bincount(self.state, mass)[self.state]
        return Mixtures(self.state, weight, np.where(counts > 1, mean, self.mean), variance)

    def split(self, counts: Floats, least: float, most: int) -> "Mixtures":
        """Halve each component that has `least` frames for each half, up to `most` in a state."""
        halve = (counts >= 2 * least) & (2 * np.bincount(self.state)[self.state] <= most)
        parent = np.repeat(np.arange(len(self.state)), 1 + halve)
        side = np.where(np.diff(parent, prepend=-1), _SPLIT_OFFSET, -_SPLIT_OFFSET) * halve[parent]
        mean = self.mean[parent] + side[:, None] * np.sqrt(self.variance[parent])
        weight = (self.weight / (1 + halve))[parent]
        return Mixtures(self.state[parent], weight, mean, self.variance[parent])

    @cached_property
    def _coefficients(self) -> Frames:
        precision = 1 / self.variance
        spread = (np.log(2 * np.pi * self.variance) + self.mean**2 * precision).sum(axis=1)
        columns = [np.log(self.weight) - spread / 2, self.mean * precision, -precision / 2]
        return np.column_stack(columns).astype(np.float32)

    @cached_property
    def _firsts(self) -> NDArray[np.intp]:
        return np.searchsorted(self.state, np.arange(len(self) + 1))

    @cached_property
    def _ranks(self) -> tuple[list[Frames], NDArray[np.intp]]:
        """The coefficients of every first component, every second and so on; and each state's row.

        The largest mixtures come first, so that `scores` can take its maxima over whole blocks.
        """
        sizes = np.diff(self._firsts)
        order = np.argsort(-sizes, kind="stable")
        firsts = (self._firsts[order[sizes[order] > rank]] + rank for rank in range(sizes.max()))
        return [self._coefficients[rows] for rows in firsts], np.argsort(order)


def grow_mixtures(
    moments: Moments,
    accumulate: Callable[[Mixtures], Moments],
    least_frames: float,
    most_components: int,
) -> Mixtures:
    """Start from each state's `moments`, then split and re-estimate as far as the data allows.

    `accumulate` is one pass over the data, as `Mixtures.accumulate` makes it.
    """
    mixtures = Mixtures.single(*mean_and_variance(moments)).updated(moments)
    for _ in range(most_components.bit_length() - 1):
        mixtures = mixtures.split(moments[:, 0], least_frames, most_components)
        for _ in range(_ROUNDS_A_SPLIT):
            moments = accumulate(mixtures)
            mixtures = mixtures.updated(moments)
    return mixtures


def rows_by_label(labels: Indices, count: int) -> list[NDArray[np.intp]]:
    order = np.argsort(labels, kind="stable")
    return np.split(order, np.searchsorted(labels[order], np.arange(1, count)))
