"""Measuring a recording as it is decoded, at its own rate and before its channels are mixed."""

import numpy as np
from numpy.typing import NDArray

from tonemill.schemas.arrays import Samples

LEVELS = np.dtype([("power", "<f4"), ("peak", "<f4"), ("flat", "<u2"), ("full", "<u2")])
"""A frame: its power, its peak, and how many samples equal that peak or are at full scale."""

FULL_SCALE = 0.985
_SPECTRUM_SECONDS = 0.02
_SPECTRA_APART = 4  # Windows. One in four is plenty for an average.
_EMPTY_DB = 62.0  # Below the peak. A word with the vowel [i] has a cliff too, but a shallow one.
_CLIFF_DB = 24.0
_CLIFF_WIDTH = 0.2  # Of the frequency at which it falls.
_LOWEST_CLIFF = 2_500.0


def frame_length(rate: int) -> int:
    """Samples in a frame of about 10 ms."""
    return rate // 100


class Meter:
    """Collects the `LEVELS` of each frame, and the long-term average spectrum."""

    def __init__(self, rate: int) -> None:
        self._rate = rate
        self._frames: list[NDArray[np.void]] = []
        self._rest = np.zeros((1, 0), np.float32)
        size = 1 << round(np.log2(_SPECTRUM_SECONDS * rate))
        self._window = np.kaiser(size, 12).astype(np.float32)
        self._spectrum = np.zeros(size // 2 + 1)

    def add(self, samples: Samples) -> Samples:
        """Take in the next block, as channels by samples, and hand it on."""
        if len(self._rest) != len(samples):
            self._rest = np.repeat(self._rest[:1], len(samples), axis=0)
        block = np.concatenate([self._rest, samples], axis=1)
        hop = frame_length(self._rate)
        whole = block.shape[1] // hop * hop
        self._rest = block[:, whole:]
        if whole:
            self._frames.append(_levels(block[:, :whole].reshape(len(block), -1, hop)))
        size = len(self._window)
        windows = block[:, : block.shape[1] // size * size].reshape(len(block), -1, size)
        spectra = np.fft.rfft(windows[:, ::_SPECTRA_APART].mean(axis=0) * self._window)
        self._spectrum += np.square(np.abs(spectra), dtype=np.float64).sum(axis=0)
        return samples

    def levels(self) -> NDArray[np.void]:
        return np.concatenate([np.zeros(0, LEVELS), *self._frames])

    def bandwidth(self) -> float | None:
        """Hz at which the average spectrum falls off a cliff for good, as only a filter's does."""
        if not self._spectrum.any():
            return None
        level = 10 * np.log10(self._spectrum + self._spectrum.max() * 1e-20)
        step = self._rate / len(self._window)
        highest_above = np.maximum.accumulate(level[::-1])[::-1]
        top = np.arange(round(_LOWEST_CLIFF / step), int(len(level) / (1 + _CLIFF_WIDTH)))
        foot = (top * (1 + _CLIFF_WIDTH)).astype(int)
        beyond = highest_above[foot]
        is_empty = beyond < level.max() - _EMPTY_DB
        cliffs = top[is_empty & (level[top] - beyond >= _CLIFF_DB)]
        if len(cliffs) == 0:
            return None
        # A codec may add a second cliff above the first.
        return float(cliffs[cliffs <= cliffs[0] * (1 + _CLIFF_WIDTH)][-1] * step)


def _levels(frames: Samples) -> NDArray[np.void]:
    """From channels by frames by samples. Clipping is read off each frame's loudest channel."""
    levels = np.zeros(frames.shape[1], LEVELS)
    mono = frames[0] if len(frames) == 1 else frames.mean(axis=0)
    centred = mono - mono.mean(axis=1, keepdims=True)  # An offset is no sound.
    levels["power"] = np.einsum("ij,ij->i", centred, centred) / frames.shape[2]
    sizes = np.abs(frames)
    peaks = sizes.max(axis=2)
    levels["peak"] = peak = peaks.max(axis=0)
    loudest = sizes[0] if len(sizes) == 1 else sizes[peaks.argmax(axis=0), np.arange(len(peak))]
    levels["flat"] = (loudest == peak[:, None]).sum(axis=1, dtype=np.uint16)
    if peak.max() >= FULL_SCALE:
        levels["full"] = (loudest >= FULL_SCALE).sum(axis=1, dtype=np.uint16)
    return levels
