"""WORLD analysis and synthesis, on the frames of the `pitch` table."""

from typing import NamedTuple

import numpy as np
import pyworld

from tonemill.annotators.pitch.units import FRAME_STEP
from tonemill.baselines.synthesizer.sentence import RATE
from tonemill.pipelines.readers.audio import Audio
from tonemill.schemas.arrays import Floats

_CEPSTRA = 36
_FFT_SIZE = 1024  # Holds three periods of 47 Hz.


class Parameters(NamedTuple):
    """A row for each frame."""

    f0: Floats
    """In Hz, and NaN where unvoiced."""
    cepstrum: Floats
    aperiodicity: Floats
    """In dB, by band."""


def analyse(audio: Audio, f0: Floats) -> Parameters:
    """The project's repaired F0 takes the place of WORLD's own tracker, voicing included."""
    # WORLD's envelope of digital silence is an outlier that would dominate every variance.
    samples = audio.samples + np.random.default_rng(0).normal(0, 2**-16, len(audio.samples))
    given = samples, np.nan_to_num(f0), np.arange(len(f0)) * FRAME_STEP, RATE
    envelope = pyworld.cheaptrick(*given, fft_size=_FFT_SIZE)
    aperiodicity = pyworld.d4c(*given, threshold=0.0, fft_size=_FFT_SIZE)
    return Parameters(
        f0,
        pyworld.code_spectral_envelope(envelope, RATE, _CEPSTRA),
        pyworld.code_aperiodicity(aperiodicity, RATE),
    )


def vocode(parameters: Parameters) -> Audio:
    f0, cepstrum, aperiodicity = map(np.ascontiguousarray, parameters)
    samples = pyworld.synthesize(
        np.nan_to_num(f0),
        pyworld.decode_spectral_envelope(cepstrum, RATE, _FFT_SIZE),
        pyworld.decode_aperiodicity(aperiodicity, RATE, _FFT_SIZE),
        RATE,
        1000 * FRAME_STEP,
    )
    return Audio(samples.astype(np.float32), RATE)
