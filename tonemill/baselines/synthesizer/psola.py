"""TD-PSOLA: stored syllables are joined, and Praat gives them the predicted prosody."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
import parselmouth
from parselmouth.praat import call, run

from tonemill.annotators.pitch.contour import curve
from tonemill.annotators.pitch.units import FRAME_STEP
from tonemill.baselines.synthesizer.planner import Planner
from tonemill.baselines.synthesizer.prosody import ENERGY, F0, FINAL, INITIAL, PAUSE_AFTER, Plan
from tonemill.baselines.synthesizer.sentence import MARGIN, RATE, Sentence, Speech
from tonemill.baselines.synthesizer.units import (
    OVERLAP,
    Unit,
    choose_units,
    final_key,
    initial_keys,
    syllable_key,
)
from tonemill.lexicons.syllable import Syllable
from tonemill.pipelines.exports.records import Record
from tonemill.pipelines.readers.audio import Audio
from tonemill.schemas.arrays import Floats, Samples
from tonemill.schemas.utterance import SILENCE

_FADE_IN = np.linspace(0, 1, 2 * OVERLAP, dtype=np.float32)
_LEAD = 0.05  # Seconds of nothing around a phrase, in which its ends can ring.
_RELEASE = 0.04  # Seconds.
_PITCH_POINTS = 9
_LOWEST_PITCH = 55.0  # Praat takes a period of over 20 ms for no voice.
_MOST_GAIN = 15.0  # dB.


class _Source(NamedTuple):
    """A phrase as it was recorded."""

    samples: Samples
    f0: Floats
    edges: Floats
    """In seconds: where each syllable starts, where its final starts, and where it ends."""


@dataclass(frozen=True)
class Psola:
    units: dict[str, Unit]

    @classmethod
    def train(cls, records: Sequence[Record], audio: Iterable[Audio]) -> Self:
        return cls(choose_units(records, audio))

    def speak(self, sentence: Sentence, planner: Planner) -> Speech:
        plan = planner.generator.plan(sentence)
        pieces = [self.pieces(planner.nearest(s), sentence.lang) for s in sentence.syllables]
        plan[:, INITIAL] *= [own[0].final_start > 0 for own in pieces]
        lengths = plan[:, [INITIAL, FINAL, PAUSE_AFTER]]
        ends = MARGIN + np.cumsum(lengths).reshape(lengths.shape)
        samples = self._room_tone(round((ends[-1, -1] + MARGIN) * RATE))
        for phrase in np.split(np.arange(len(plan)), np.flatnonzero(sentence.pauses[:-1]) + 1):
            source = _joined([pieces[index] for index in phrase], plan[phrase, ENERGY])
            spoken = _imposed(source, plan[phrase])
            first = round((ends[phrase[0], 0] - lengths[phrase[0], 0] - _LEAD) * RATE)
            samples[first : first + len(spoken)] += spoken
        return Speech(Audio(samples, RATE), ends[:, :2])

    def pieces(self, syllable: Syllable, lang: str) -> list[Unit]:
        """The whole syllable if the speaker said it, and otherwise its initial and its final."""
        initial, final, _ = syllable
        if whole := self.units.get(syllable_key(initial, final)):
            return [whole]
        onsets = (self.units.get(key) for key in initial_keys(initial, final, lang))
        return [*[unit for unit in onsets if unit][:1], self.units[final_key(final)]]

    def _room_tone(self, length: int) -> Samples:
        """Noise with the spectrum of the recordings' silence. A loop of it would hum."""
        if SILENCE not in self.units:
            return np.zeros(length, np.float32)
        quiet = self.units[SILENCE].samples
        noise = np.fft.rfft(np.random.default_rng(0).normal(size=length))
        colour = np.abs(np.fft.rfft(quiet)) / np.sqrt(len(quiet))
        noise *= np.interp(np.linspace(0, 1, len(noise)), np.linspace(0, 1, len(colour)), colour)
        return np.fft.irfft(noise, length).astype(np.float32)


def _joined(syllables: Sequence[Sequence[Unit]], energies: Floats) -> _Source:
    lead = round(_LEAD * RATE)
    samples = np.zeros(2 * lead + sum(u.length for own in syllables for u in own), np.float32)
    times = np.arange(0, len(samples) / RATE, FRAME_STEP)
    f0, edges, start = np.zeros(len(times)), [], lead
    for units, energy in zip(syllables, energies, strict=True):
        first = start
        for unit in units:
            faded = unit.samples * 10 ** (min(energy - unit.energy, _MOST_GAIN) / 20)
            faded[: len(_FADE_IN)] *= _FADE_IN
            faded[-len(_FADE_IN) :] *= _FADE_IN[::-1]
            samples[start - OVERLAP : start + unit.length + OVERLAP] += faded
            inside = (times * RATE >= start) & (times * RATE < start + unit.length)
            f0[inside] = unit.f0[np.rint((times[inside] - start / RATE) / FRAME_STEP).astype(int)]
            start += unit.length
        edges.append((first, first + units[0].final_start, start))
    # The last unit may have been cut from running speech, at full strength.
    release = min(round(_RELEASE * RATE), (start - edges[-1][1]) // 3) + OVERLAP
    samples[start + OVERLAP - release : start + OVERLAP] *= np.linspace(1, 0, release)
    return _Source(samples, f0, np.array(edges) / RATE)


def _imposed(source: _Source, plan: Plan) -> Samples:
    """The phrase with the plan's pitch and durations, and `_LEAD` on each side."""
    length = round((plan[:, [INITIAL, FINAL]].sum() + 2 * _LEAD) * RATE)
    # Praat stops at three times the length of the sound that it is given.
    padded = np.pad(source.samples, (0, max(length // 2 - len(source.samples), 0)))
    sound = parselmouth.Sound(padded.astype(np.float64), RATE)
    track = parselmouth.Sound(source.f0, 1 / FRAME_STEP, start_time=-FRAME_STEP / 2)
    manipulation = call([sound, call(call(track, "Down to Matrix"), "To Pitch")], "To Manipulation")
    for name, points in (
        ("Pitch", _pitch_points(source.edges, plan)),
        ("Duration", _duration_points(source.edges, plan)),
    ):
        tier = call(f"Create {name}Tier", name, 0, sound.duration)
        for time, value in points:
            call(tier, "Add point", float(time), float(value))
        call([manipulation, tier], f"Replace {name.lower()} tier")
    # Praat cuts voiceless stretches into pieces of random length.
    run("random_initializeWithSeedUnsafelyButPredictably (1)")
    spoken = call(manipulation, "Get resynthesis (overlap-add)").values[0, :length]
    # Praat subtracts the mean, which would leave a step at each end.
    from_ends = np.minimum(np.arange(len(spoken)), np.arange(len(spoken))[::-1])
    return np.asarray(spoken * np.minimum(2 * from_ends / (_LEAD * RATE), 1), np.float32)


def _pitch_points(edges: Floats, plan: Plan) -> Iterable[tuple[float, float]]:
    """Praat's tiers run on the time of the source. Pitch glides across initials."""
    for (_, start, end), row in zip(edges, plan, strict=True):
        places = start + (end - start) * (np.arange(_PITCH_POINTS) + 0.5) / _PITCH_POINTS
        yield from zip(places, curve(row[F0], _PITCH_POINTS).clip(_LOWEST_PITCH), strict=True)


def _duration_points(edges: Floats, plan: Plan) -> Iterable[tuple[float, float]]:
    """A step for each initial and final, which says by how much it is stretched."""
    step = 0.1 / RATE
    yield edges[0, 0] - step, 1.0
    for (start, middle, end), row in zip(edges, plan, strict=True):
        for first, last, wanted in ((start, middle, row[INITIAL]), (middle, end, row[FINAL])):
            if last > first:
                yield first + step, wanted / (last - first)
                yield last - step, wanted / (last - first)
    yield edges[-1, -1] + step, 1.0
