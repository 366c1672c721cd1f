"""Praat's pitch candidates, and the evidence by which a path through them is chosen."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import parselmouth
import soxr
from numpy.typing import NDArray

from tonemill.annotators.kernel import kernel
from tonemill.annotators.pitch.units import FRAME_STEP
from tonemill.schemas.arrays import Floats, Samples
from tonemill.schemas.recording import ANALYSIS_RATE

VERSION = 1
"""Raise this when `survey` or `find_candidates` gives other values: the store keeps them."""

SURVEY_STEP = 0.04
SURVEY_FLOOR, SURVEY_CEILING = 50.0, 800.0
CANDIDATES = 6
CEILING_OVER_FLOOR = 7.0  # From creak, an octave under the median, to a shout at three times it.

FRAME = np.dtype(
    [
        ("praat", np.float32),  # Hz on Praat's own path; 0 if unvoiced.
        ("level", np.float32),  # dB in the band of the low harmonics.
        ("hiss", np.float32),  # dB by which the whole band exceeds that.
        ("frequency", np.float32, CANDIDATES),  # Hz; 0 in an unused place.
        ("strength", np.float32, CANDIDATES),  # Praat's, over three periods of the floor.
        ("periodicity", np.float32, CANDIDATES),  # The same over 15 ms, or one period if longer.
    ]
)

_RATE = 8000  # Nothing above 4 kHz helps, and Praat takes half the time.
_HOP = round(FRAME_STEP * _RATE)
_BLOCK = 60.0  # Seconds that Praat gets at once, which bounds its memory.
_PERIODS_PER_WINDOW = 3  # Praat's, counted in periods of the floor.
_SURVEY_OCTAVE_COST = 0.03  # Thrice Praat's default, since so low a floor invites half pitch.
_LOW_BAND = (50.0, 1000.0)
_SHORT_WINDOW = round(0.015 * _RATE)


def survey(samples: Samples) -> NDArray[np.float32]:
    """A coarse track over every human range, from which to find a voice's own. 0 is unvoiced."""
    blocks = _blocks(_downsampled(samples), SURVEY_STEP, SURVEY_FLOOR)
    tracks = [
        parselmouth.Sound(block, _RATE)
        .to_pitch_ac(
            time_step=SURVEY_STEP,
            pitch_floor=SURVEY_FLOOR,
            pitch_ceiling=SURVEY_CEILING,
            max_number_of_candidates=4,
            octave_cost=_SURVEY_OCTAVE_COST,
        )
        .selected_array["frequency"]
        for block, _ in blocks
    ]
    return np.concatenate([np.zeros(0), *tracks], dtype=np.float32)


def find_candidates(samples: Samples, floor: float) -> NDArray[Any]:
    """A `FRAME` for every `FRAME_STEP` of the samples, searching from `floor` Hz up."""
    blocks = _blocks(_downsampled(samples), FRAME_STEP, floor)
    return np.concatenate([np.zeros(0, FRAME), *(_analyse(*block, floor) for block in blocks)])


def _analyse(block: Floats, margin: int, floor: float) -> NDArray[Any]:
    pitch = parselmouth.Sound(block, _RATE).to_pitch_ac(
        time_step=FRAME_STEP,
        pitch_floor=floor,
        pitch_ceiling=floor * CEILING_OVER_FLOOR,
        max_number_of_candidates=CANDIDATES + 1,  # Praat counts "unvoiced" as one.
    )
    frames = np.zeros(pitch.n_frames, FRAME)
    frames["praat"] = pitch.selected_array["frequency"]

    found = pitch.to_array().T
    usable = (found["frequency"] > 0) & (found["frequency"] <= pitch.ceiling)
    strongest = np.argsort(np.where(usable, -found["strength"], 1), kind="stable")[:, :CANDIDATES]
    for field in ("frequency", "strength"):
        values = np.take_along_axis(np.where(usable, found[field], 0), strongest, axis=1)
        frames[field][:, : values.shape[1]] = values

    low = _band_pass(block, *_LOW_BAND)
    centres = margin + _HOP * np.arange(len(frames))
    frames["level"] = _level(low, centres)
    frames["hiss"] = _level(block - block.mean(), centres) - frames["level"]
    frames["periodicity"] = _periodicity(low, centres, frames["frequency"].astype(np.float64))
    return frames


def _downsampled(samples: Samples) -> Samples:
    return np.asarray(soxr.resample(samples, ANALYSIS_RATE, _RATE), np.float32)


def _blocks(samples: Samples, step: float, floor: float) -> Iterator[tuple[Floats, int]]:
    """Blocks of audio, each with its margin in samples.

    Praat centres its frames in the audio that it is given. With this margin they fall on
    multiples of `step`.
    """
    hop = round(step * _RATE)
    margin = math.ceil(_PERIODS_PER_WINDOW / floor * _RATE / 2) + hop // 4
    padded = np.pad(samples, margin)
    count, per_block = math.ceil(len(samples) / hop), round(_BLOCK / step)
    for first in range(0, count, per_block):
        last = min(first + per_block, count) - 1
        yield padded[first * hop : last * hop + 2 * margin + 1].astype(np.float64), margin


def _band_pass(block: Floats, low: float, high: float) -> Floats:
    """A Butterworth filter's gain without its delay. scipy.signal takes a second to import."""
    size = 1 << len(block).bit_length()
    frequency = np.fft.rfftfreq(size, 1 / _RATE)
    gain = (1 - 1 / (1 + (frequency / low) ** 4)) / (1 + (frequency / high) ** 4)
    return np.fft.irfft(np.fft.rfft(block, size) * gain, size)[: len(block)]


def _level(signal: Floats, centres: NDArray[np.int64]) -> Floats:
    window = np.hanning(2 * _HOP + 1)
    stretches = np.lib.stride_tricks.sliding_window_view(np.pad(signal, _HOP) ** 2, len(window))
    power = (stretches[centres] * window).sum(axis=1) / window.sum()
    level: Floats = 10 * np.log10(power + 1e-12)
    return level


@kernel
def _periodicity(signal: Floats, centres: NDArray[np.int64], frequencies: Floats) -> Floats:
    """The normalized cross-correlation at each candidate's period, in a short window."""
    result = np.zeros(frequencies.shape)
    for frame, centre in enumerate(centres):
        for place, frequency in enumerate(frequencies[frame]):
            if frequency == 0:
                continue
            period = _RATE / frequency
            lag, fraction = int(period), period % 1
            width = max(_SHORT_WINDOW, lag)
            start = max(centre - (width + lag) // 2, 0)
            cross = early = late = 0.0
            for i in range(start, min(start + width, len(signal) - lag - 1)):
                later = (1 - fraction) * signal[i + lag] + fraction * signal[i + lag + 1]
                cross += signal[i] * later
                early += signal[i] ** 2
                late += later**2
            result[frame, place] = cross / (math.sqrt(early * late) + 1e-12)
    return result
