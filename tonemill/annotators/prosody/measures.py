"""What can be measured on each aligned syllable, and at the juncture after it."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from msgspec.structs import replace

from tonemill.annotators.pitch.spans import PHONES, Span, contours, spans_of
from tonemill.annotators.pitch.track import Track
from tonemill.annotators.pitch.units import frames_within
from tonemill.annotators.pitch.voice import Voice
from tonemill.schemas.arrays import Floats, Samples
from tonemill.schemas.recording import ANALYSIS_RATE
from tonemill.schemas.utterance import UNKNOWN_SPEECH, Utterance
from tonemill.schemas.words import Prosody

_LEVEL_STEP = 0.005  # Seconds.
_LEVEL_STEPS = 4  # In one window.
_QUIETEST = 1e-10  # -100 dB, below the last bit of 16-bit audio.


@dataclass(frozen=True)
class Measures:
    """Each array has a row for each of `spans`, with NaN for what cannot be measured."""

    utterance: Utterance
    spans: list[Span]
    f0_mean: Floats
    hertz: Floats
    """The contour's coefficients in Hz."""
    contour: Floats
    """The same for the contour in semitones from the voice's median."""
    energy: Floats
    dip: Floats
    """dB from the softer of this final and the next down to the quietest moment between them."""

    @property
    def duration(self) -> Floats:
        return np.array([span.end - span.start for span in self.spans])

    @property
    def pause(self) -> Floats:
        """Seconds until the next syllable, less any foreign word or untranscribed speech."""
        speech = [phone for phone in self.utterance.phones if phone.label == UNKNOWN_SPEECH]
        gaps = [
            (after.start - before.end)
            - sum(p.end - p.start for p in speech if before.end <= p.start < after.start)
            for before, after in pairwise(self.spans)
        ]
        return np.round([*gaps, np.nan][: len(self.spans)], 6)

    @property
    def has_syllables(self) -> bool:
        """False for a transcript of phones, which shows neither tones nor syllable junctures."""
        return bool(self.spans) and self.utterance.lang != PHONES

    def annotated(self, labels: Iterable[Prosody] | None = None) -> Utterance:
        """The utterance with these measurements, beside any `labels` for its aligned syllables."""
        syllables = self.utterance.syllables
        if labels is None:  # Keep the breaks that a person set.
            labels = [syllables[span.place].prosody for span in self.spans]
        for row, labelled in enumerate(labels):
            c0, c1, c2, c3 = np.round(self.hertz[row], 3).tolist()
            prosody = replace(
                labelled,
                energy_db=_rounded(self.energy[row]),
                f0_mean=_rounded(self.f0_mean[row]),
                f0_coefficients=None if math.isnan(c0) else (c0, c1, c2, c3),
            )
            place = self.spans[row].place
            syllables[place] = replace(syllables[place], prosody=prosody)
        utterance = self.utterance.with_syllables(syllables)
        if not self.has_syllables or self.duration.sum() <= 0:
            return utterance
        return replace(
            utterance,
            speech_rate=_rounded(len(self.spans) / (self.spans[-1].end - self.spans[0].start)),
            articulation_rate=_rounded(len(self.spans) / self.duration.sum()),
        )


def measure(utterance: Utterance, track: Track, samples: Samples, voice: Voice) -> Measures:
    spans = spans_of(utterance, track)
    finals = (track.f0[span.final_frames] for span in spans)
    voiced = (f0[~np.isnan(f0)] for f0 in finals)
    f0_mean = np.array([f0.mean() if len(f0) else np.nan for f0 in voiced])
    hertz, contour = contours(spans, track.f0), contours(spans, voice.semitones(track.f0))

    level = _level(samples)
    energy = np.array([_between(level, span.final_start, span.end).max() for span in spans])
    dip = np.full(len(spans), np.nan)
    for row, (before, after) in enumerate(pairwise(spans)):
        valley = _between(level, _middle(before), _middle(after)).min()
        dip[row] = energy[row : row + 2].min() - valley
    return Measures(utterance, spans, f0_mean, hertz, contour, energy, dip)


def _level(samples: Samples) -> Floats:
    """dB relative to full scale in a 20 ms window around every `_LEVEL_STEP`."""
    hop = round(_LEVEL_STEP * ANALYSIS_RATE)
    half = hop * _LEVEL_STEPS // 2
    centred = samples - samples.mean() if len(samples) else samples
    padded = np.pad(centred, (half, half + -len(samples) % hop))
    power = (padded.reshape(-1, hop) ** 2).mean(axis=1).astype(np.float64)
    windows = np.lib.stride_tricks.sliding_window_view(power, _LEVEL_STEPS)
    level: Floats = 10 * np.log10(np.maximum(windows.mean(axis=1), _QUIETEST))
    return level


def _between(level: Floats, start: float, end: float) -> Floats:
    """At least one value, however short the stretch."""
    steps = frames_within(start, end - start, _LEVEL_STEP)
    first = min(steps.start, len(level) - 1)
    return level[first : max(steps.stop, first + 1)]


def _middle(span: Span) -> float:
    return (span.final_start + span.end) / 2


def _rounded(value: float) -> float | None:
    return None if math.isnan(value) else round(float(value), 2)
