"""A voice's range, found from a histogram of its surveyed pitch. Histograms add up."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tonemill.annotators.pitch.candidates import CEILING_OVER_FLOOR
from tonemill.annotators.pitch.units import hertz, semitones
from tonemill.schemas.arrays import Floats

Histogram = NDArray[np.int64]

_LOWEST = 40.0  # Hz at the first bin.
_BIN = 0.5  # Semitones.
_BINS = 110
_STRAY = 7.0  # Semitones past the bulk of a voice, beyond which the survey has erred.
_USUAL_REACH = 8.0  # Semitones on each side of the median, for a voice that is barely heard.
_BARELY_HEARD = 50  # Surveyed frames: two seconds of voicing.
_ENOUGH_TO_DIFFER = 12  # Surveyed frames, with fewer of which an odd median may be one odd tone.
_ONE_SYLLABLE = 5  # Surveyed frames.
_WIDEST = 24.0  # Semitones. A name with a wider range covers several people.
_CORE = 0.75  # Of a speaker's range: where the median of any of their utterances lies.
_CREAK_GAP = 9.0  # Semitones. No one register has its top fifth this far above its median.
_FLOORS_PER_OCTAVE = 4
_FLOOR_UNDER_RANGE, _FLOOR_UNDER_MEDIAN = 4.0, 12.5  # Semitones, at least.


@dataclass(frozen=True)
class Voice:
    """`median` is in Hz. 96% of the voice lies from `low` to `high`, in semitones from it."""

    median: float = 160.0
    low: float = -15.0
    high: float = 15.0

    @property
    def floor(self) -> int:
        """Where Praat's search starts, in Hz: low enough for creak at half the usual pitch.

        Floors come in steps, so that adding recordings seldom makes stored candidates useless.
        """
        wanted = hertz(min(self.low - _FLOOR_UNDER_RANGE, -_FLOOR_UNDER_MEDIAN), self.median)
        steps = math.floor(_FLOORS_PER_OCTAVE * math.log2(wanted / _LOWEST))
        return round(_LOWEST * 2 ** (max(steps, 0) / _FLOORS_PER_OCTAVE))

    def semitones(self, f0: ArrayLike) -> Floats:
        return semitones(f0, self.median)

    def excess(self, pitch: Floats) -> Floats:
        """By how many semitones a pitch, itself in semitones, lies outside the range."""
        return np.maximum(np.maximum(self.low - pitch, pitch - self.high), 0)

    def cannot_reach(self, heard: Histogram) -> bool:
        """Whether what is heard lies above this voice's search, which would find a subharmonic.

        Nearly all of it must: the survey may follow a formant for half of a word.
        """
        if heard.sum() < _ONE_SYLLABLE:
            return False
        (low,) = _quantiles(heard, 0.1)
        return bool(hertz(low, _LOWEST) > self.floor * CEILING_OVER_FLOOR)


def histogram(f0: NDArray[np.floating]) -> Histogram:
    """Counts of the voiced frames, whether 0 or NaN marks the others."""
    bins = np.rint(semitones(f0[f0 > 0], _LOWEST) / _BIN).astype(np.int64)
    return np.bincount(np.clip(bins, 0, _BINS - 1), minlength=_BINS)


def totals(
    heard: Iterable[tuple[str, Histogram]], sums: dict[str, Histogram] | None = None
) -> dict[str, Histogram]:
    """Each name's histograms added up, onto `sums` if that is given."""
    sums = {} if sums is None else sums
    for name, counts in heard:
        sums[name] = sums.get(name, 0) + counts
    return sums


def voice_of(counts: Histogram) -> Voice:
    """The median and range, leaving out what lies far from the middle 60% of the frames."""
    if not counts.any():
        return Voice()
    bulk_low, bulk_high = _quantiles(counts, 0.2, 0.8)
    pitches = np.arange(_BINS) * _BIN
    counts = counts * ((pitches >= bulk_low - _STRAY) & (pitches <= bulk_high + _STRAY))
    low, median, high = _quantiles(counts, 0.02, 0.5, 0.98)
    # The less is heard, the more a narrow range is widened towards the usual one.
    doubt = _BARELY_HEARD / (_BARELY_HEARD + int(counts.sum()))

    def reach(heard: float) -> float:
        return heard + doubt * max(_USUAL_REACH - heard, 0)

    return Voice(float(hertz(median, _LOWEST)), -reach(median - low), reach(high - median))


def voice_in(utterance: Histogram, speaker: Voice) -> Voice:
    """The speaker's voice, unless the utterance lies outside it: a shout, or someone else."""
    if speaker.high - speaker.low > _WIDEST and utterance.any():
        return voice_of(utterance)
    if utterance.sum() < _ENOUGH_TO_DIFFER and not speaker.cannot_reach(utterance):
        return speaker
    own = voice_of(utterance)
    middle, upper = _quantiles(utterance, 0.5, 0.8)
    # Creak at half pitch can fill most of a short utterance. The rest then shows whose it is.
    creaky = upper - middle >= _CREAK_GAP and _in_core(float(hertz(upper, _LOWEST)), speaker)
    return speaker if creaky or _in_core(own.median, speaker) else own


def _in_core(f0: float, voice: Voice) -> bool:
    return bool(_CORE * voice.low <= voice.semitones(f0) <= _CORE * voice.high)


def _quantiles(counts: Histogram, *shares: float) -> list[float]:
    bins = np.searchsorted(np.cumsum(counts), np.multiply(shares, counts.sum()))
    return [float(index * _BIN) for index in bins]
