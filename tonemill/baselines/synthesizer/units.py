"""Choosing the cleanest example of each syllable, initial and final in a speaker's recordings."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tonemill.annotators.alignment.sounds import manner_of, sounds_of
from tonemill.annotators.pitch.units import FRAME_STEP, semitones
from tonemill.baselines.synthesizer.sentence import RATE, Sentence
from tonemill.lexicons.languages import get_language
from tonemill.lexicons.syllable import Syllable
from tonemill.pipelines.exports.records import Frames, Record
from tonemill.pipelines.readers.audio import Audio
from tonemill.schemas.arrays import Floats, Samples
from tonemill.schemas.utterance import SILENCE, Phone

OVERLAP = 64
"""Samples that a unit keeps beyond each end, to fade into its neighbour."""

_GOOD_LENGTHS = 0.15, 0.4  # Seconds.
_ROOM_TONE = 0.1  # Seconds.
_HOP = round(FRAME_STEP * RATE)


@dataclass(frozen=True)
class Unit:
    samples: Samples
    f0: Floats
    """Every `FRAME_STEP` from the unit's start, and 0 where unvoiced."""
    final_start: int
    """In samples from the unit's start."""
    energy: float
    """The `energy_db` of the syllable that it was cut from."""

    @property
    def length(self) -> int:
        return len(self.samples) - 2 * OVERLAP


class Example(NamedTuple):
    """A syllable as it was spoken once."""

    syllable: Syllable
    phones: list[Phone]
    energy: float
    pitch: float
    voicing: float
    """The share of the final's frames."""
    neighbours: tuple[bool, bool]
    """Whether a voiced sound runs into its start, and on from its end."""

    @property
    def length(self) -> float:
        return self.phones[-1].end - self.phones[0].start


def syllable_key(initial: str, final: str) -> str:
    return f"syllable {initial} {final}"


def final_key(final: str) -> str:
    return f"final {final}"


def initial_keys(initial: str, final: str, lang: str) -> list[str]:
    """The initial before the same vowel, which colours it, and then before any."""
    return [f"initial {initial} {sounds_of(final, lang)[0].symbol}", f"initial {initial}"]


def choose_units(records: Sequence[Record], audio: Iterable[Audio]) -> dict[str, Unit]:
    lang = records[0].utterance.lang
    examples = [list(_examples(record)) for record in records]
    costs = _Costs([example for own in examples for example in own], lang)
    best: dict[str, tuple[float, Unit]] = {}
    for record, own, heard in zip(records, examples, audio, strict=True):
        samples = np.pad(heard.samples - heard.samples.mean(), (OVERLAP, OVERLAP + RATE // 10))
        offers = [offer for e in own for offer in _offers(e, costs, samples, record.frames, lang)]
        for key, cost, unit in (*offers, *_room_tones(record, samples)):
            if key not in best or cost < best[key][0]:
                best[key] = cost, unit
    return {key: unit for key, (_, unit) in sorted(best.items())}


class _Costs:
    """Selection costs, in which 1 is a clear fault, relative to other examples of a sound."""

    def __init__(self, examples: Sequence[Example], lang: str) -> None:
        self._has_syllables = get_language(lang).family != "phones"
        self._pitch = float(np.nanmedian([example.pitch for example in examples]))
        self._energy = float(np.median([example.energy for example in examples]))
        scores = [p.score for e in examples for p in e.phones if p.score is not None]
        self._score_spread = float(np.std(scores or [0])) + 1e-6
        lengths, voicing = defaultdict(list), defaultdict(list)
        for example in examples:
            voicing[example.syllable.final].append(example.voicing)
            for phone in example.phones:
                lengths[phone.label].append(phone.end - phone.start)
        self._lengths = {label: float(np.median(own)) for label, own in lengths.items()}
        self._voicing = {final: float(np.median(own)) for final, own in voicing.items()}

    def phone(self, phone: Phone) -> float:
        """A poor fit to the aligner's model, or an odd length, hints at a wrong boundary."""
        stretch = np.log((phone.end - phone.start + 0.01) / (self._lengths[phone.label] + 0.01))
        return float(1.5 * abs(stretch - 0.1) - 0.5 * (phone.score or 0) / self._score_spread)

    def final(self, example: Example, samples: Samples) -> float:
        shortest, longest = _GOOD_LENGTHS
        shift = np.nan_to_num(semitones(example.pitch, self._pitch), nan=12)
        return float(
            self.phone(example.phones[-1])
            + 3 * abs(example.voicing - self._voicing[example.syllable.final])
            + (self._has_syllables and not shortest <= example.length <= longest)
            + abs(shift) / 8
            + max(self._energy - example.energy, 0) / 10
            + _roughness(samples) / 4
            + 0.4 * example.neighbours[1]
        )

    def initial(self, example: Example) -> float:
        start = 0.4 * example.neighbours[0]
        return start + sum(map(self.phone, example.phones[:-1]))


def _examples(record: Record) -> Iterator[Example]:
    utterance, frames = record
    sentence = Sentence.as_spoken(utterance)
    sounds = [sounds_of(str(syllable), utterance.lang) for syllable in sentence.syllables]
    voiced = [[manner_of(own[end]) != "voiceless" for end in (0, -1)] for own in sounds]
    spoken = zip(sentence.syllables, utterance.syllables, utterance.syllable_phones(), strict=True)
    for index, (syllable, measured, phones) in enumerate(spoken):
        f0 = frames.f0[slice(*np.searchsorted(frames.time, (phones[-1].start, phones[-1].end)))]
        yield Example(
            syllable,
            phones,
            measured.prosody.energy_db or 0.0,
            measured.prosody.f0_mean or np.nan,
            float(np.isfinite(f0).sum() / max(len(f0), 1)),
            (
                not sentence.pauses[index - 1] and voiced[index - 1][1],
                not sentence.pauses[index] and voiced[index + 1][0],
            ),
        )


def _offers(
    example: Example, costs: _Costs, samples: Samples, frames: Frames, lang: str
) -> Iterator[tuple[str, float, Unit]]:
    """Each key that the example could serve, at what cost, and with which stretch of itself."""
    initial, final, _ = example.syllable
    start, middle, end = example.phones[0].start, example.phones[-1].start, example.phones[-1].end

    def cut(first: float, last: float) -> Unit:
        times = np.arange(first, last + FRAME_STEP, FRAME_STEP) - FRAME_STEP / 2
        f0 = frames.f0[np.searchsorted(frames.time, times).clip(max=len(frames.f0) - 1)]
        a, b, c = (round(time * RATE) for time in (first, middle, last))
        stretch = samples[a : c + 2 * OVERLAP].copy()
        return Unit(stretch, np.nan_to_num(f0).astype(np.float64), b - a, example.energy)

    rhyme = cut(middle, end)
    onset_cost, rhyme_cost = costs.initial(example), costs.final(example, rhyme.samples)
    yield syllable_key(initial, final), onset_cost + rhyme_cost, cut(start, end)
    yield final_key(final), rhyme_cost + colours_its_final(initial, lang), rhyme
    if middle > start:
        for key in initial_keys(initial, final, lang):
            yield key, onset_cost, cut(start, middle)


def colours_its_final(initial: str, lang: str) -> bool:
    """Whether a final cut from after it carries some of it along, as of a nasal or a sibilant."""
    onset = get_language(lang).phonetics.initials.get(initial)
    return onset is not None and onset.manner != "stop" and initial != "h"


def _room_tones(record: Record, samples: Samples) -> Iterator[tuple[str, float, Unit]]:
    """The middle of each long silence. The steadiest holds no breath or click."""
    for phone in record.utterance.phones:
        if phone.label == SILENCE and phone.end - phone.start >= 2 * _ROOM_TONE:
            first = round((phone.start + phone.end - _ROOM_TONE) / 2 * RATE)
            stretch = samples[first : first + round(_ROOM_TONE * RATE)].copy()
            levels = _levels(stretch)
            cost = float(np.ptp(levels) + levels.mean() / 4)
            yield SILENCE, cost, Unit(stretch, np.zeros(0), 0, float(levels.max()))


def _roughness(samples: Samples) -> float:
    """By how many dB the level falls short of one smooth rise and fall, at its worst."""
    levels = _levels(samples)
    hull = np.minimum(np.maximum.accumulate(levels), np.maximum.accumulate(levels[::-1])[::-1])
    return float((hull - levels).max())


def _levels(samples: Samples) -> Floats:
    hops = np.pad(samples, (0, -len(samples) % _HOP)).reshape(-1, _HOP)
    power = np.convolve((hops.astype(np.float64) ** 2).mean(axis=1), [0.5, 0.5])
    return np.asarray(10 * np.log10(power + 1e-10))
