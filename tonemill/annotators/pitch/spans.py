"""Where each syllable lies in a pitch track, and what the text says about it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tonemill.annotators.pitch.contour import ORDERS, coefficients, contour_of
from tonemill.annotators.pitch.track import Track
from tonemill.lexicons.languages import get_language
from tonemill.schemas.arrays import Floats
from tonemill.schemas.findings.alignment import TRANSCRIPT_MISMATCH
from tonemill.schemas.utterance import Utterance

PAUSE = 0.025
"""Seconds of silence from which two syllables no longer touch."""

PHONES = "phones"
_CLEAR_PAUSE = 0.15
_STOP_CODAS = tuple("ptkhbdg")
_SONORANTS = frozenset(["", *"m n ng l r rh v bb y w".split()])


class Span(NamedTuple):
    """An aligned syllable. `tone` is its surface tone, and empty where that is unknown."""

    place: int
    """Its index in the utterance."""
    name: str
    lang: str
    initial: str
    final: str
    tone: str
    start: float
    final_start: float
    end: float
    frames: slice
    final_frames: slice

    @property
    def checked(self) -> bool:
        return self.final.endswith(_STOP_CODAS) and not self.final.endswith("ng")

    @property
    def sonorant_onset(self) -> bool:
        """Whether voicing can run on into this syllable. `b` and `g` are voiced only in Taigi."""
        voiced_stop = self.initial in ("b", "g") and self.lang.startswith("nan")
        return voiced_stop or self.initial in _SONORANTS


def spans_of(utterance: Utterance, track: Track) -> list[Span]:
    """The aligned syllables. In a transcript of phones, each phone stands in for one.

    The transcript of other audio gives no tones, so none is learned from it or checked in it.
    """
    mismatched = any(
        finding.code == TRANSCRIPT_MISMATCH.name and finding.severity != "info"  # Not corrected.
        for finding in utterance.findings
    )
    langs = [word.lang or utterance.lang for word in utterance.words for _ in word.syllables]
    columns = zip(utterance.syllables, langs, utterance.syllable_phones(), strict=True)
    spans = []
    for place, (syllable, lang, phones) in enumerate(columns):
        if not phones:
            continue
        spoken = syllable.surface or syllable.reading
        initial, final, tone = get_language(lang).split(spoken) if spoken else ("", "", "")
        parts = initial, final, "" if mismatched else tone
        name = syllable.text if spoken in (None, syllable.text) else f"{syllable.text} ({spoken})"
        start, final_start, end = phones[0].start, phones[-1].start, phones[-1].end
        frames = track.frames(start, end), track.frames(final_start, end)
        spans.append(Span(place, name, lang, *parts, start, final_start, end, *frames))
    return spans


def contours(spans: Sequence[Span], pitch: Floats) -> Floats:
    """The coefficients of each final's contour, as a row; NaN if too little of it is voiced."""
    rows = np.full((len(spans), ORDERS), np.nan)
    for row, span in zip(rows, spans, strict=True):
        if len(voiced := contour_of(pitch[span.final_frames])) >= ORDERS:
            row[:] = coefficients(voiced)
    return rows


def phrases(spans: Sequence[Span]) -> list[list[Span]]:
    """The stretches between clear pauses, after which a voice may start anew at any height."""
    groups: list[list[Span]] = []
    for span in spans:
        if not groups or span.start - groups[-1][-1].end >= _CLEAR_PAUSE:
            groups.append([])
        groups[-1].append(span)
    return groups
