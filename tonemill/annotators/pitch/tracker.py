"""From samples to a repaired track, without a transcript."""

from collections.abc import Iterator
from dataclasses import fields
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from tonemill.annotators.pitch.candidates import SURVEY_STEP, find_candidates, survey
from tonemill.annotators.pitch.track import Track, follow, repair_octaves
from tonemill.annotators.pitch.units import FRAME_STEP, length, runs
from tonemill.annotators.pitch.voice import Voice, histogram, voice_in, voice_of
from tonemill.schemas.arrays import Samples
from tonemill.schemas.recording import ANALYSIS_RATE

# In surveyed frames.
_TURN_PAUSE = round(0.3 / SURVEY_STEP)
_TURN_VOICING = round(1.0 / SURVEY_STEP)


def track_samples(samples: Samples, speaker: Voice | None = None) -> Track:
    """Track audio at `ANALYSIS_RATE`. Without a speaker's voice, its own stands in.

    Each stretch between pauses may have another voice, as the turns of an interview do.
    """
    surveyed = survey(samples)
    speaker = speaker or voice_of(histogram(surveyed))
    hop = round(SURVEY_STEP * ANALYSIS_RATE)
    turns = []
    cuts = sorted({*_turn_cuts(surveyed), *_interjection_cuts(surveyed, speaker)})
    for start, stop in pairwise([0, *cuts, len(surveyed)]):
        voice = voice_in(histogram(surveyed[start:stop]), speaker)
        frames = find_candidates(samples[start * hop : stop * hop], voice.floor)
        times = start * SURVEY_STEP + np.arange(len(frames)) * FRAME_STEP
        turns.append(repair_octaves(*follow(frames, times, voice), voice))
    return Track(*(np.concatenate([getattr(t, f.name) for t in turns]) for f in fields(Track)))


def _pauses(surveyed: NDArray[np.float32]) -> list[int]:
    """The middle of each pause that has voicing on both sides."""
    return [
        (gap.start + gap.stop) // 2
        for gap in runs(surveyed == 0)
        if length(gap) >= _TURN_PAUSE and gap.start > 0 and gap.stop < len(surveyed)
    ]


def _turn_cuts(surveyed: NDArray[np.float32]) -> Iterator[int]:
    """The pauses that leave enough voicing on both sides to tell a voice by."""
    heard = np.cumsum(surveyed > 0)
    at_last_cut = 0
    for pause in _pauses(surveyed):
        if min(heard[pause] - at_last_cut, heard[-1] - heard[pause]) >= _TURN_VOICING:
            at_last_cut = heard[pause]
            yield pause


def _interjection_cuts(surveyed: NDArray[np.float32], speaker: Voice) -> Iterator[int]:
    """The pauses around what is too high for the speaker, such as a child's word, however brief."""
    for start, stop in pairwise([0, *_pauses(surveyed), len(surveyed)]):
        if speaker.cannot_reach(histogram(surveyed[start:stop])):
            yield from (cut for cut in (start, stop) if 0 < cut < len(surveyed))
