"""Each speaker's mean contour for each tone, and how surprising a pitch is beside it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from statistics import median
from typing import Self

import numpy as np

from tonemill.annotators.pitch.contour import ORDERS, curve
from tonemill.annotators.pitch.octaves import TYPICAL_SYLLABLE, range_costs, shifted
from tonemill.annotators.pitch.spans import Span, phrases
from tonemill.annotators.pitch.units import length
from tonemill.annotators.pitch.voice import Voice
from tonemill.schemas.arrays import Floats

Key = tuple[str | None, str, str]
"""A speaker, or None for all of them; a language; a tone."""

_FEWEST = 5  # Syllables from which a tone has a pattern.
_PRIOR_SYLLABLES = 5  # The weight of the corpus's pattern in each speaker's own.
_SPREAD = 2.2  # Semitones between a frame and its pattern.
_WRONG_TONE = 0.1  # The chance that a syllable has another tone than the text gives it.
_NEIGHBOURS = 2  # On each side.


@dataclass
class TonePatterns:
    """Contours in semitones from the voice's median, kept as sums so that shards' add up."""

    sums: dict[Key, Floats] = field(default_factory=dict)
    """The number of syllables, then the sum of each coefficient."""

    def add(self, speaker: str | None, spans: Sequence[Span], contours: Floats) -> None:
        for span, contour in zip(spans, contours, strict=True):
            if span.tone and not np.isnan(contour[0]):
                row = np.append(1.0, contour)
                self._add({(who, span.lang, span.tone): row for who in (speaker, None)})

    def __iadd__(self, other: Self) -> Self:
        self._add(other.sums)
        return self

    def of(self, speaker: str | None, lang: str, tone: str) -> Floats | None:
        """The speaker's mean contour, shrunk towards the corpus's. A rare tone has none."""
        everyone = self.sums.get((None, lang, tone))
        if everyone is None or everyone[0] < _FEWEST:
            return None
        sums = self.sums.get((speaker, lang, tone), 0) + _PRIOR_SYLLABLES * everyone / everyone[0]
        pattern: Floats = sums[1:] / sums[0]
        return pattern

    def expected(self, speaker: str | None, spans: Sequence[Span]) -> Floats:
        """The pattern of each syllable's tone, as a row; NaN where there is none."""
        patterns = (self.of(speaker, span.lang, span.tone) for span in spans)
        return np.array([np.full(ORDERS, np.nan) if p is None else p for p in patterns])

    def costs(self, speaker: str | None, spans: Sequence[Span], f0: Floats, voice: Voice) -> Floats:
        """The cost of each frame in each octave, for `restore_octaves`.

        The text's tone may be wrong, so a pitch that the speaker uses for any tone is never very
        surprising. That is what saves a real high fall from being halved.
        """
        options = shifted(f0, voice)
        costs = np.nan_to_num(range_costs(f0, voice))
        any_tone = TYPICAL_SYLLABLE * costs + np.log(voice.high - voice.low + _SPREAD)
        for frames, expected in self._expectations(speaker, spans, options[:, 0]):
            distance = (options[frames] - expected[:, None]) / _SPREAD
            own_tone = distance**2 / 2 + np.log(_SPREAD * np.sqrt(2 * np.pi))
            either = np.logaddexp(-np.nan_to_num(own_tone), np.log(_WRONG_TONE) - any_tone[frames])
            costs[frames] = -either / max(np.isfinite(f0[frames]).sum(), TYPICAL_SYLLABLE)
        return costs

    def _expectations(
        self, speaker: str | None, spans: Sequence[Span], pitch: Floats
    ) -> Iterator[tuple[slice, Floats]]:
        """Each syllable's pattern, raised or lowered as its neighbours in the phrase are."""
        for phrase in phrases(spans):
            known = []
            for span in phrase:
                pattern = self.of(speaker, span.lang, span.tone)
                if pattern is not None and np.isfinite(pitch[span.final_frames]).any():
                    known.append((span.frames, _over_frames(span, pattern)))
            offsets = [_median(pitch[frames] - expected) for frames, expected in known]
            for i, (frames, expected) in enumerate(known):
                around = offsets[max(i - _NEIGHBOURS, 0) : i] + offsets[i + 1 :][:_NEIGHBOURS]
                # Two zeros keep one or two neighbours from moving the pattern all the way.
                yield frames, expected + median([*around, 0.0, 0.0])

    def _add(self, sums: Mapping[Key, Floats]) -> None:
        for key, row in sums.items():
            self.sums[key] = self.sums.get(key, 0) + row


def _median(values: Floats) -> float:
    return float(median(values[~np.isnan(values)].tolist()))


def _over_frames(span: Span, pattern: Floats) -> Floats:
    """The pattern at each of the syllable's frames, held level through the initial."""
    final = curve(pattern, length(span.final_frames))
    return np.append(np.full(length(span.frames) - len(final), final[0]), final)
