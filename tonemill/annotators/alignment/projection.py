"""The features of the context-dependent model: the same for every voice, as far as can be.

Nine frames are projected onto the directions that best tell states apart (LDA). Each voice then
gets the affine transform under which its frames are likeliest (fMLLR). The target of that is
one unit Gaussian for each state, which gives the transform in closed form.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import linalg

from tonemill.annotators.alignment import features
from tonemill.annotators.alignment.features import Frames
from tonemill.annotators.alignment.gaussians import sum_by_label
from tonemill.annotators.alignment.search import Indices
from tonemill.schemas.arrays import Floats

_REACH = 4
_DIMENSIONS = 36
_PRIOR_FRAMES = 1000.0  # A voice heard for much less than this is left nearly as it is.


def scatter(fine: Frames, states: Indices, count: int) -> Floats:
    """What `Projection.fitted` needs of an utterance; it adds up over utterances.

    Each frame gains a leading 1. The first `count` rows sum the frames of each state, and the
    rest is the sum of their outer products.
    """
    frames = _stacked(fine)
    return np.vstack([sum_by_label(frames, states, count), frames.T @ frames])


@dataclass(frozen=True)
class Projection:
    matrix: Floats
    """From stacked frames to features with mean 0, and variance 1 within a state."""
    targets: Floats
    """The mean of each state."""
    between: Floats
    """The variance of those means, in each dimension."""

    @classmethod
    def fitted(cls, scatter: Floats, dimensions: int = _DIMENSIONS) -> "Projection":
        sums, products = np.split(scatter, [-scatter.shape[1]])
        counts, frames = np.maximum(sums[:, :1], 1), products[0, 0]
        mean = products[0, 1:] / frames
        means = (sums[:, 1:] - sums[:, :1] * mean) / counts
        between = (counts * means).T @ means / frames
        within = products[1:, 1:] / frames - np.outer(mean, mean) - between
        # Little data cannot fill a full covariance.
        within += np.diag(np.diag(within) * len(within) / frames + 1e-6)
        if (least := linalg.eigvalsh(within)[0]) <= 0:  # Rounding, where frames hardly vary.
            within += (1e-6 - 2 * least) * np.eye(len(within))
        spreads, directions = linalg.eigh(between, within)
        best = directions[:, -dimensions:]
        spreads = np.maximum(spreads[-dimensions:], 0)
        return cls(np.vstack([-mean @ best, best]), means @ best, spreads)

    def project(self, fine: Frames) -> Frames:
        return _stacked(fine) @ self.matrix.astype(np.float32)

    def adapted(
        self, utterances: Sequence[Frames], voices: Sequence[str], states: Sequence[Indices]
    ) -> list[Frames]:
        """Project each utterance's 5 ms frames, and transform each voice.

        `states` has the state of each 10 ms frame, or -1 where it is not to be learned from.
        """
        projected = [self.project(fine) for fine in utterances]
        for voice in dict.fromkeys(voices):
            own = [number for number, name in enumerate(voices) if name == voice]
            frames = np.vstack([projected[number] for number in own])
            labels = np.concatenate([states[number] for number in own])
            known = (labels >= 0) & (labels < len(self.targets))
            matrix, shift = self._transform(frames[known], self.targets[labels[known]])
            for number in own:
                projected[number] = (projected[number] @ matrix + shift).astype(np.float32)
        return projected

    def _transform(self, frames: Frames, targets: Floats) -> tuple[Floats, Floats]:
        """The prior is frames that fit already, so with no others the result is the identity."""
        count, observed = len(frames) + _PRIOR_FRAMES, frames.astype(np.float64)
        mean, target_mean = observed.sum(axis=0) / count, targets.sum(axis=0) / count
        spread = (observed.T @ observed + _PRIOR_FRAMES * np.diag(self.between + 1)) / count
        shared = (observed.T @ targets + _PRIOR_FRAMES * np.diag(self.between)) / count
        whiten = linalg.inv(linalg.cholesky(spread - np.outer(mean, mean)))
        left, agreement, right = linalg.svd(whiten.T @ (shared - np.outer(mean, target_mean)))
        matrix = whiten @ (left * (agreement + np.sqrt(agreement**2 + 4)) / 2) @ right
        return matrix, target_mean - mean @ matrix


def _stacked(fine: Frames) -> Frames:
    frames = features.spliced(features.halved(fine), _REACH)
    return np.hstack([np.ones((len(frames), 1), np.float32), frames])
