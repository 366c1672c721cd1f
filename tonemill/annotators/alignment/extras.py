"""What the filler takes up between syllables: a noise, a drawn-out vowel, or more speech."""

from collections.abc import Iterator
from itertools import groupby, pairwise

import numpy as np

from tonemill.annotators.alignment import features
from tonemill.annotators.alignment.features import Frames, seconds_of
from tonemill.annotators.alignment.network import Segment, Trace
from tonemill.annotators.alignment.sounds import PAUSE
from tonemill.annotators.alignment.transcript import EXTRA
from tonemill.schemas.findings import alignment as codes
from tonemill.schemas.findings.finding import Finding

_LEAST_VOICED_FRAMES = 6  # Fewer is a breath, a click or a cough.
_LEAST_DIP = 2.0  # dB between the peaks of two syllables.
_LONGEST_SYLLABLE = 0.5  # Seconds.


def without_noises(trace: Trace, frames: Frames) -> Trace:
    """Count as a pause whatever lies outside the transcript and has no voice in it."""
    voiced = features.is_voiced(frames)
    segments = [
        Segment((PAUSE,) * len(EXTRA.sounds))
        if segment == EXTRA and voiced[span].sum() < _LEAST_VOICED_FRAMES
        else segment
        for segment, span in trace.spans()
    ]
    return Trace(segments, trace.edges)


def lack_nuclei(trace: Trace, frames: Frames) -> bool:
    """Whether there are extras, and each shares its peak of energy with a neighbour."""
    level = frames[:, features.LEVEL]
    voiced_level = np.where(features.is_voiced(frames), level, -np.inf)
    speech = _speech(trace)
    peaks = [span.start + int(voiced_level[span].argmax()) for _, span in speech]
    dips = [
        level[[one, other]].min() - level[one : other + 1].min() for one, other in pairwise(peaks)
    ]
    extras = [place for place, (segment, _) in enumerate(speech) if segment == EXTRA]
    around = pairwise([np.inf, *dips, np.inf])
    shared = [min(pair) < _LEAST_DIP for pair in around]
    return bool(extras) and all(shared[place] for place in extras)


def findings(trace: Trace) -> Iterator[Finding]:
    for extra, run in groupby(_speech(trace), lambda pair: pair[0] == EXTRA):
        spans = [span for _, span in run]
        start, end = seconds_of(slice(spans[0].start, spans[-1].stop))
        if extra and end - start <= _LONGEST_SYLLABLE:
            message = "A syllable is heard that the transcript lacks."
            yield codes.EXTRA_SYLLABLE.found(message, start, end)
        elif extra:
            message = f"{end - start:.1f} s of speech are not in the transcript."
            yield codes.UNTRANSCRIBED_SPEECH.found(message, start, end)


def _speech(trace: Trace) -> list[tuple[Segment, slice]]:
    return [(segment, span) for segment, span in trace.spans() if segment.sounds[0] != PAUSE]
