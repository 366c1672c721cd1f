"""The break-acoustics model: the pause and the energy dip that each break brings."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from tonemill.annotators.pitch.spans import PAUSE
from tonemill.annotators.pitch.units import Floats
from tonemill.annotators.pitch.viterbi import Labels
from tonemill.annotators.prosody.observations import BREAKS, Observations
from tonemill.annotators.prosody.patterns import group_means

# What each break means, from B0 to B4. The corpus moves these, but cannot swap two breaks' roles.
_PAUSED = np.array([1e-6, 0.01, 1e-6, 1 - 1e-6, 1e-6, 1 - 1e-6, 1 - 1e-6])
_USUAL_PAUSE = np.array([0.04, 0.05, 0.04, 0.07, 0.04, 0.26, 0.55])  # Seconds.
_USUAL_SHAPE = 6.0
_USUAL_WEIGHT = 20.0  # Junctures.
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
        heard = pause >= PAUSE
        squares = _USUAL_PAUSE**2 * (1 + 1 / _USUAL_SHAPE)
        mean = _drawn_to(_USUAL_PAUSE, pause[heard], breaks[heard])
        variance = _drawn_to(squares, pause[heard] ** 2, breaks[heard]) - mean**2

        groups = (seen.sonorant_next[inner] * len(BREAKS) + breaks)[~heard]
        dip, count = dip[~heard], max((~heard).sum(), 1)
        dip_mean = _drawn_to(np.full(2 * len(BREAKS), dip.sum() / count), dip, groups, 1.0)
        errors = (dip - dip_mean[groups]) ** 2
        dip_variance = _drawn_to(np.full(2 * len(BREAKS), errors.sum() / count), errors, groups)
        return cls(
            _drawn_to(_PAUSED, heard.astype(np.float64), breaks),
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
        heard = (seen.pause >= PAUSE)[:, None]
        onset = seen.sonorant_next.astype(np.int64)
        errors = np.nan_to_num(seen.dip)[:, None] - self.dip_mean[onset]
        dips = -(errors**2 / self.dip_variance[onset] + np.log(self.dip_variance[onset])) / 2
        return np.where(heard, np.log(self.paused) + gamma, np.log1p(-self.paused) + dips)


def _drawn_to(
    usual: Floats, values: Floats, groups: Labels, weight: float = _USUAL_WEIGHT
) -> Floats:
    """Each group's mean, as if it also held `weight` values of the usual size."""
    return usual + group_means((values - usual[groups])[:, None], groups, len(usual), weight)[:, 0]
