"""Praat PitchTiers of the repaired F0, to look at and correct."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from tonemill.pipelines.corrections.pitch_stamps import Stamp, stamped, stretch_of
from tonemill.pipelines.corrections.pitch_tiers import REPAIR
from tonemill.pipelines.exports.job import Add, Format, Item, Job, LeftOutError
from tonemill.pipelines.exports.praat_writer import pitch_tier_text
from tonemill.pipelines.readers.praat import PitchPoint


@contextmanager
def _writer(job: Job) -> Iterator[Add]:
    def add(item: Item) -> None:
        if not len(item.frames.time):
            raise LeftOutError("without a pitch track")
        job.out.write(f"{item.name}.PitchTier", pitch_tier_text(list(_points(item)), item.duration))
        if item.audio:
            job.save_clip(item, "")

    yield add


def _points(item: Item) -> Iterator[PitchPoint]:
    """Earlier corrections go out looking like fresh ones, so that this file can replace theirs."""
    frames, stretch = item.frames, stretch_of(item.utterance)
    voiced, corrected = ~np.isnan(frames.f0), frames.repair == REPAIR
    numbered = np.flatnonzero(voiced | corrected)
    for serial, frame in enumerate(numbered):
        if voiced[frame]:
            point = PitchPoint(round(float(frames.time[frame]), 6), float(frames.f0[frame]))
            stamp = Stamp(stretch, serial, serial == len(numbered) - 1)
            yield point if corrected[frame] else stamped(point, stamp)


FORMAT = Format(_writer, "sample_rate audio", needs_pitch=True)
