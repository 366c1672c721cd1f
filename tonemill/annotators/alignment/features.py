"""MFCCs and periodicity every 5 ms, and the deltas and splices that the models take of them.

Frame `i` is centred in the span from `i` to `i + 1` steps, so the boundary before it lies at
`i` steps. Timing frames by their starts would put every boundary half a window early.
"""

from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy import fft

from tonemill.schemas.recording import ANALYSIS_RATE

Frames = NDArray[np.float32]
"""A row for each frame."""

FINE_STEP = 0.005
STEP = 2 * FINE_STEP
CEPSTRA = 13
LEVEL, VOICING = 0, CEPSTRA
"""Columns of `analyse`: the level in dB below the loud frames, and periodicity from 0 to 1."""

_HOP = round(FINE_STEP * ANALYSIS_RATE)
_WINDOW = 3 * _HOP
_FFT = 256
_FILTERS = 24
_PRE_EMPHASIS = 0.97
_FLOOR = 1e-5  # Of the loud frames' power, so that digital silence looks like a quiet room.
_ACTIVE = 1e-3  # Of the peak power. Long silences must not lower what counts as loud.
_DECIMATION = 4  # Periodicity is measured at 4 kHz.
_HUM = 3e-4  # Of the peak energy. A periodic sound that is much fainter is no voice.
_VOICED_PERIODICITY, _VOICED_DB = 0.6, -30.0
_BLOCK = 2048  # Frames transformed at once.


def analyse(samples: NDArray[np.float32]) -> Frames:
    """Level, 12 mel cepstra and periodicity, for an even number of 5 ms frames."""
    count = 2 * max(1, round(len(samples) / (2 * _HOP)))
    power = _mel_power(samples, count)
    total = power.sum(axis=1)
    loud = max(float(np.quantile(total[total >= _ACTIVE * total.max()], 0.9)), 1e-12)
    cepstra = fft.dct(np.log(power / loud + _FLOOR / _FILTERS), norm="ortho")[:, :CEPSTRA]
    cepstra[:, LEVEL] = 10 * np.log10(total / loud + _FLOOR)
    return np.column_stack([cepstra, _periodicity(samples, count)]).astype(np.float32)


def halved(fine: Frames) -> Frames:
    """10 ms frames from 5 ms frames."""
    return (fine[0::2] + fine[1::2]) / np.float32(2)


def with_differences(frames: Frames, reach: int = 1) -> Frames:
    """The frames beside their first and second differences over `reach` frames on each side."""
    before, after = shifted(frames, -reach), shifted(frames, reach)
    slope = after - before
    return np.hstack([frames, slope, shifted(slope, reach) - shifted(slope, -reach)])


def coarse(fine: Frames) -> Frames:
    """What the coarse model scores."""
    return with_differences(halved(fine))


def spliced(frames: Frames, reach: int) -> Frames:
    """Each frame beside its `reach` neighbours on each side."""
    return np.hstack([shifted(frames, by) for by in range(-reach, reach + 1)])


def shifted(frames: Frames, by: int) -> Frames:
    """Row `i` is frame `i + by`; the first and last frames stand in for those beyond them."""
    return frames.take(np.arange(by, len(frames) + by), axis=0, mode="clip")


def seconds_of(frames: slice) -> tuple[float, float]:
    """When a stretch of 10 ms frames starts and ends."""
    return round(frames.start * STEP, 2), round(frames.stop * STEP, 2)


def is_speech(frames: Frames) -> NDArray[np.bool_]:
    """By the level alone: 30% of the way up from the quiet frames to the loud, and above -40 dB."""
    level = frames[:, LEVEL]
    quiet = float(np.quantile(level, 0.05))
    return level > max(0.7 * quiet, -40.0)


def is_voiced(frames: Frames) -> NDArray[np.bool_]:
    return (frames[:, VOICING] > _VOICED_PERIODICITY) & (frames[:, LEVEL] > _VOICED_DB)


def _windows(signal: NDArray[np.float32], count: int, hop: int, length: int) -> Frames:
    lead = (length - hop) // 2
    padded = np.zeros(count * hop + length, np.float32)
    kept = signal[: len(padded) - lead]
    padded[lead : lead + len(kept)] = kept
    return sliding_window_view(padded, length)[::hop][:count]


def _mel_power(samples: NDArray[np.float32], count: int) -> Frames:
    windows = _windows(samples, count, _HOP, _WINDOW + 1)
    taper = np.hamming(_WINDOW).astype(np.float32)
    power = np.empty((count, _FILTERS), np.float32)
    for first in range(0, count, _BLOCK):
        block = windows[first : first + _BLOCK]
        spectrum = fft.rfft((block[:, 1:] - _PRE_EMPHASIS * block[:, :-1]) * taper, _FFT)
        power[first : first + _BLOCK] = (spectrum.real**2 + spectrum.imag**2) @ _mel_filters()
    return power


@cache
def _mel_filters() -> Frames:
    mels = np.log1p(np.fft.rfftfreq(_FFT, 1 / ANALYSIS_RATE) / 700)
    edges = np.linspace(np.log1p(60 / 700), np.log1p(7600 / 700), _FILTERS + 2)
    triangles = 1 - np.abs(mels[:, None] - edges[1:-1]) / (edges[1] - edges[0])
    return np.asarray(np.maximum(triangles, 0), np.float32)


def _periodicity(samples: NDArray[np.float32], count: int) -> NDArray[np.float32]:
    """The highest autocorrelation at the lag of a voice (70 to 500 Hz), in the lowest 2 kHz."""
    rate = ANALYSIS_RATE // _DECIMATION
    length, size = 128, 192  # A 32 ms window, padded so that no lag wraps round.
    whole = len(samples) // _DECIMATION * _DECIMATION
    low = samples[:whole].reshape(-1, _DECIMATION) @ np.ones(_DECIMATION, np.float32)
    windows = _windows(low, count, _HOP // _DECIMATION, length)
    taper = np.hanning(length).astype(np.float32)
    lags = slice(rate // 500, rate // 70)
    of_taper = np.correlate(taper, taper, "full")[length - 1 :]
    peak, energy = np.empty((2, count), np.float32)
    for first in range(0, count, _BLOCK):
        block = windows[first : first + _BLOCK]
        spectrum = fft.rfft((block - block.mean(axis=1, keepdims=True)) * taper, size)
        correlation = fft.irfft(spectrum.real**2 + spectrum.imag**2, size)
        energy[first : first + _BLOCK] = correlation[:, 0] / of_taper[0]
        peak[first : first + _BLOCK] = (correlation[:, lags] / of_taper[lags]).max(axis=1)
    hum = _HUM * float(energy.max()) + 1e-12
    periodicity: NDArray[np.float32] = np.clip(peak / (energy + hum), 0, 1)
    return periodicity
