"""The page on which synthetic speech stands beside its recording."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from tonemill import __version__
from tonemill.annotators.pitch.track import Track
from tonemill.annotators.pitch.units import runs
from tonemill.baselines.synthesizer.planner import Problem, Script
from tonemill.baselines.synthesizer.sentence import Speech
from tonemill.lexicons.languages import get_language
from tonemill.pipelines.exports.records import Record
from tonemill.reports.page import layout
from tonemill.reports.page.charts import Label, Line, Scale, Tick
from tonemill.schemas.arrays import Floats

MOST_ROWS = 300

_LEFT, _RIGHT, _TOP, _BOTTOM = 34, 634, 8, 104  # In the template's picture of 640 × 124.
_MOST_LABELS = 24
_ERRORS = {
    "f0_hz": "F0 contour, Hz",
    "f0_within_sentences_hz": "F0 contour less each sentence's mean, Hz",
    "initial_ms": "Initial, ms",
    "final_ms": "Final, ms",
    "pause_ms": "Pause, ms",
    "energy_db": "Energy, dB",
}


class Plot(NamedTuple):
    lines: list[Line]
    """Series 0 is the recording, and 1 the synthetic speech."""
    labels: list[Label]
    ticks: list[Tick]


@dataclass(frozen=True)
class Row:
    key: str
    text: str
    spoken: str
    """The syllables with their spoken tones."""
    problems: Sequence[Problem]
    file: str | None
    """None if nothing in it could be spoken."""
    seconds: float = 0.0
    recording: str | None = None
    plot: Plot | None = None


def listening_page(name: str, metrics: Mapping[str, Any], rows: Sequence[Row]) -> str:
    return layout.render(
        __package__,
        "listening.html",
        title=f"{name}: synthesizer",
        version=__version__,
        name=name,
        language=get_language(metrics["lang"]),
        rows=rows[:MOST_ROWS],
        unlisted=len(rows[MOST_ROWS:]),
        metrics=metrics,
        errors=_ERRORS,
    )


def pitch_plot(record: Record, script: Script, speech: Speech, track: Track) -> Plot | None:
    """Both tracks on the recording's time, the synthetic one stretched final by final."""
    assert script.sentence is not None
    timings = record.utterance.syllable_phones()
    finals = np.array([(timings[p][-1].start, timings[p][-1].end) for p in script.places])
    stretched = np.interp(track.times, speech.finals.ravel(), finals.ravel(), np.nan, np.nan)
    tracks = [(record.frames.time, record.frames.f0), (stretched, track.f0)]
    voiced = np.concatenate([f0[np.isfinite(f0)] for _, f0 in tracks])
    if not len(voiced):
        return None
    x = Scale(timings[0][0].start, timings[-1][-1].end, _LEFT, _RIGHT)
    y = Scale(float(voiced.min()) - 5, float(voiced.max()) + 5, _BOTTOM, _TOP)

    def lines(series: int, times: Floats, f0: Floats) -> list[Line]:
        points = list(zip(map(x, times.tolist()), map(y, f0.tolist()), strict=True))
        shown = np.isfinite(f0) & (times >= x.low) & (times <= x.high)
        return [Line(points[run], series) for run in runs(shown)]

    names = zip(finals.mean(axis=1).tolist(), script.sentence.syllables, strict=True)
    labels = [Label(x(time), _BOTTOM + 12, str(syllable)) for time, syllable in names]
    return Plot(
        [line for series, own in enumerate(tracks) for line in lines(series, *own)],
        labels if len(labels) <= _MOST_LABELS else [],
        y.ticks(),
    )
