"""The break-acoustics model: the pause and the energy dip that each break brings."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from tonemill.annotators.pitch.spans import PAUSE
from tonemill.annotators.prosody.observations import BREAKS, Observations
from tonemill.annotators.prosody.patterns import group_means
from tonemill.annotators.viterbi import Labels
from tonemill.schemas.arrays import Floats

# Priors for each break, from B0 to B4. They keep a corpus from swapping two breaks' roles.
_PRIOR_PAUSED = np.array([1e-6, 0.01, 1e-6, 1 - 1e-6, 1e-6, 1 - 1e-6, 1 - 1e-6])
_PRIOR_PAUSE = np.array([0.04, 0.05, 0.04, 0.07, 0.04, 0.26, 0.55])  # Seconds.
_PRIOR_SHAPE = 6.0  # Of the gamma distribution.
_PRIOR_WEIGHT = 20.0  # Junctures.
_LEAST_DIP_SPREAD = 2.0  # dB.


@dataclass(frozen=True)
class BreakAcoustics:
    paused: Floats
    """The chance of any pause, for each break."""
    shape: Floats
    scale: Floats
    """With `shape`, the gamma distribution of a pause's length."""
    dip_mean: Floats
    dip_variance: Floats
    """Before an obstruent and before a sonorant, for each break. A pause leaves no dip to judge."""

    @classmethod
    def fit(cls, seen: Observations, breaks: Labels) -> Self:
        inner = ~seen.last
        breaks, pause, dip = breaks[inner], seen.pause[inner], seen.dip[inner]
        paused = pause >= PAUSE
        squares = _PRIOR_PAUSE**2 * (1 + 1 / _PRIOR_SHAPE)
        mean = _shrunk_means(_PRIOR_PAUSE, pause[paused], breaks[paused])
        variance = _shrunk_means(squares, pause[paused] ** 2, breaks[paused]) - mean**2

        groups = (seen.sonorant_next[inner] * len(BREAKS) + breaks)[~paused]
        dip, count = dip[~paused], max((~paused).sum(), 1)
        dip_mean = _shrunk_means(np.full(2 * len(BREAKS), dip.sum() / count), dip, groups, 1.0)
        errors = (dip - dip_mean[groups]) ** 2
        dip_variance = _shrunk_means(np.full(2 * len(BREAKS), errors.sum() / count), errors, groups)
        return cls(
            _shrunk_means(_PRIOR_PAUSED, paused.astype(np.float64), breaks),
            mean**2 / variance,
            variance / mean,
            dip_mean.reshape(2, -1),
            np.maximum(dip_variance, _LEAST_DIP_SPREAD**2).reshape(2, -1),
        )

    def scores(self, seen: Observations) -> Floats:
        """The log likelihood of each juncture under each break."""
        # Past B4's usual length, a longer pause says nothing new, and must not favour a wide gamma.
        pause = np.clip(np.nan_to_num(seen.pause), PAUSE, 2 * self.shape[-1] * self.scale[-1])
        gamma = (
            (self.shape - 1) * np.log(pause[:, None])
            - pause[:, None] / self.scale
            - self.shape * np.log(self.scale)
            - [math.lgamma(shape) for shape in self.shape]
        )
        paused = (seen.pause >= PAUSE)[:, None]
        onset = seen.sonorant_next.astype(np.int64)
        errors = np.nan_to_num(seen.dip)[:, None] - self.dip_mean[onset]
        dips = -(errors**2 / self.dip_variance[onset] + np.log(self.dip_variance[onset])) / 2
        return np.where(paused, np.log(self.paused) + gamma, np.log1p(-self.paused) + dips)


def _shrunk_means(
    prior: Floats, values: Floats, groups: Labels, weight: float = _PRIOR_WEIGHT
) -> Floats:
    """Each group's mean, as if it also held `weight` values equal to its prior."""
    return prior + group_means((values - prior[groups])[:, None], groups, len(prior), weight)[:, 0]
