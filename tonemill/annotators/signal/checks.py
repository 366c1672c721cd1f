"""Clipping, silence, noise, cut-off speech and upsampling, from a recording's measurements."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tonemill.annotators.signal.meter import frame_length
from tonemill.schemas.findings import source as codes
from tonemill.schemas.findings.finding import Finding

SILENT_DB = -70.0
HISS_DB = -45.0  # A steady sound below this is a room with nobody speaking.
STEADY_DB = 3.0  # A sound that rises less than this above its quietest level is steady.
MIN_SNR_DB = 15.0
EDGE_DB = 6.0  # An edge this close to the speech level is in the middle of a syllable.
MIN_CLIPPED_SECONDS = 0.002
CLIPPING_GAP = 2.0  # Seconds. Clipped stretches closer than this are one finding.
# Rates up to 24 kHz leave nothing above 12 kHz. Lossy codecs cut as low as 5 kHz by themselves.
UPSAMPLED_BELOW = 12_500.0
TELEPHONE_BELOW = 4_300.0
FULL_BAND = 0.75  # Of half the sample rate. An anti-aliasing filter cuts above this.

_CONTEXT = 2.0  # Seconds round a segment in which to look for a pause.
_PAUSE_FRAMES = 5  # Over which power is averaged.
_STEADY_FRAMES = 15  # That must lie within `_NEAR_NOISE` for the quietest level to be noise.
_NEAR_NOISE = 1.6  # Times its power: 2 dB.
_EDGE_FRAMES = 2
_NEAR_END = 0.05  # Seconds. A row that comes this close to an end of its recording reaches it.
_FLAT_SAMPLES = 3  # At a frame's peak. A wave that is not clipped has one or two.
_NO_SOUND = 1e-12


class Loudness(NamedTuple):
    """In dB of full scale."""

    speech: float
    noise: float
    is_steady: bool
    """Whether the quietest level lasts, so that it is noise and not a brief soft sound."""


@dataclass(frozen=True)
class Signal:
    """A recording's frames, as `Meter` measured them."""

    levels: NDArray[np.void]
    rate: int
    is_lossy: bool

    @property
    def step(self) -> float:
        return frame_length(self.rate) / self.rate

    def frames(self, start: float, end: float) -> NDArray[np.void]:
        return self.levels[max(0, round(start / self.step)) : round(end / self.step)]


def check_stretch(signal: Signal, offset: float, duration: float) -> list[Finding]:
    """Findings for one row, with times from its own start."""
    frames = signal.frames(offset, offset + duration)
    if len(frames) == 0:
        return []
    around = signal.frames(offset - _CONTEXT, offset + duration + _CONTEXT)
    loudness = _loudness(frames["power"], around["power"])
    snr = loudness.speech - loudness.noise
    if loudness.speech < SILENT_DB or (loudness.speech < HISS_DB and snr < STEADY_DB):
        level = (
            f"never rises above {loudness.speech:.0f} dB" if frames["peak"].any() else "is blank"
        )
        return [codes.SILENT_AUDIO.found(f"The audio {level}.", 0.0, duration)]
    findings = _clipping(frames, signal, duration)
    if snr < MIN_SNR_DB and loudness.is_steady:
        message = f"The speech is only {snr:.0f} dB above the noise."
        return [*findings, codes.LOW_SNR.found(message)]
    return [*findings, *_cut_edges(signal, loudness, offset, duration)]


def check_bandwidth(bandwidth: float | None, rate: int, is_lossy: bool) -> list[Finding]:
    limit = min(TELEPHONE_BELOW if is_lossy else UPSAMPLED_BELOW, FULL_BAND * rate / 2)
    if bandwidth is None or bandwidth > limit:
        return []
    message = (
        f"The file's rate is {rate / 1000:g} kHz, "
        f"but it holds nothing above {bandwidth / 1000:.1f} kHz."
    )
    return [codes.UPSAMPLED_AUDIO.found(message)]


def _loudness(power: NDArray[np.float32], around: NDArray[np.float32]) -> Loudness:
    """The level of the noise and of the speech.

    Noise is the second percentile of the frames `around`. Speech is the mean of the frames that
    are 3 dB above that, and within 30 dB of the loudest.
    """
    smooth = _smoothed(around)
    # Padding with zeros says nothing of the noise behind the speech.
    sounding = smooth[_smoothed(around < _NO_SOUND) == 0]
    noise = float(np.sort(sounding)[len(sounding) // 50]) if len(sounding) else _NO_SOUND
    is_steady = np.count_nonzero(sounding < _NEAR_NOISE * noise) >= _STEADY_FRAMES
    own = _smoothed(power)
    active = own[own > max(2 * noise, own.max() / 1000)]
    speech = active.mean() if len(active) else own.max()
    return Loudness(_decibels(speech), _decibels(noise), bool(is_steady))


def _smoothed(values: NDArray[np.float32] | NDArray[np.bool_]) -> NDArray[np.float64]:
    width = min(_PAUSE_FRAMES, len(values))
    return np.convolve(values.astype(np.float64), np.full(width, 1 / width), "valid")


def _decibels(power: float) -> float:
    return float(10 * np.log10(max(power, _NO_SOUND)))


def _clipping(frames: NDArray[np.void], signal: Signal, duration: float) -> list[Finding]:
    """Stretches with a flat top at the highest level, or with samples at full scale.

    The first survives a change of gain, and the second a lossy codec.
    """
    peak = float(frames["peak"].max())
    is_flat = (frames["peak"] >= 0.99 * peak) & (frames["flat"] >= _FLAT_SAMPLES)
    counts = np.where(is_flat, frames["flat"], 0)
    if peak <= 1 or signal.is_lossy:  # Floating-point PCM passes full scale unharmed.
        counts = np.maximum(counts, frames["full"])
    hits = np.flatnonzero(counts)
    if len(hits) == 0:
        return []
    findings = []
    for run in np.split(hits, np.flatnonzero(np.diff(hits) * signal.step > CLIPPING_GAP) + 1):
        if (seconds := counts[run].sum() / signal.rate) >= MIN_CLIPPED_SECONDS:
            start, end = (round(float(frame) * signal.step, 3) for frame in (run[0], run[-1] + 1))
            message = f"The waveform is cut flat for {1000 * seconds:.0f} ms in all."
            findings.append(codes.CLIPPING.found(message, start, min(end, duration)))
    return findings


def _cut_edges(signal: Signal, loudness: Loudness, offset: float, duration: float) -> list[Finding]:
    """Subtitles divide running speech as a rule, so only the recording's own ends are a warning."""
    power = signal.frames(offset, offset + duration)["power"]
    width = min(round(_EDGE_FRAMES * signal.step, 3), duration)
    after = len(signal.levels) * signal.step - offset - duration
    edges = (
        ("starts", power[:_EDGE_FRAMES], offset, (0.0, width)),
        ("ends", power[-_EDGE_FRAMES:], after, (round(duration - width, 6), duration)),
    )
    return [
        codes.TIGHT_SEGMENT.found(f"The row {verb} in running speech.", *times)
        if beyond > _NEAR_END
        else codes.CUT_OFF_SPEECH.found(f"The audio {verb} in the middle of speech.", *times)
        for verb, edge, beyond, times in edges
        if _decibels(edge.min()) > loudness.speech - EDGE_DB
    ]
