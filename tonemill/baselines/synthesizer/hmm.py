"""HMM synthesis: clustered states of spectrum, log F0, voicing and duration, and a vocoder."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import NamedTuple, Self

import numpy as np

from tonemill.annotators.alignment.gaussians import moments_by_label
from tonemill.annotators.context_labels import Context, aligned_contexts
from tonemill.annotators.pitch.units import FRAME_STEP, frames_within
from tonemill.baselines.synthesizer import vocoder
from tonemill.baselines.synthesizer.clustering import Facts, Questions, Tied, TreeSettings
from tonemill.baselines.synthesizer.planner import Planner
from tonemill.baselines.synthesizer.prosody import PAUSE_AFTER
from tonemill.baselines.synthesizer.sentence import MARGIN, Sentence, Speech
from tonemill.baselines.synthesizer.states import Counts, state_lengths
from tonemill.baselines.synthesizer.trajectories import generate, with_differences
from tonemill.pipelines.exports.records import Record
from tonemill.pipelines.readers.audio import Audio
from tonemill.schemas.arrays import Floats

_STATES = {"initial": 3, "final": 5, "pause": 3}
_STREAM_TREES = {
    "cepstrum": TreeSettings(0.5, 15),
    "log_f0": TreeSettings(1.5, 40, trees=6, judged=1),
    "voicing": TreeSettings(3.0, 30),
    "aperiodicity": TreeSettings(6.0, 60),
}
_DURATION_TREES = TreeSettings(0.7, 15)
_ALIGNED_CEPSTRA = 13  # The first so many place the states inside a phone.
_PAUSE_EDGE = 12  # Frames that are kept at each end of a long silence.
_MOST_SHARPENING = 1.3
_REGISTER_PRIOR = 3  # Syllables at the usual pitch, since a short take says little about its own.


class Phone(NamedTuple):
    """A phone of the training speech, with its frames in each stream."""

    context: Context
    streams: dict[str, Floats]


@dataclass(frozen=True)
class Part:
    """The models of all initials, of all finals, or of pauses."""

    durations: Tied
    streams: dict[str, list[Tied]]
    """For each stream, a tree for each state."""


@dataclass(frozen=True)
class Hmm:
    lang: str
    phones: list[str]
    parts: dict[str, Part]
    centre: Floats
    sharpening: Floats
    """Averaging blurs formants. These factors give each cepstrum its variance back."""

    @classmethod
    def train(cls, records: Sequence[Record], audio: Iterable[Audio]) -> Self:
        lang = records[0].utterance.lang
        takes = zip(records, audio, _registers(records), strict=True)
        phones = [phone for take in takes for phone in _phones(*take)]
        labels = sorted({phone.context.phone for phone in phones})
        questions = Questions(lang, labels)
        parts = {
            name: _train_part(own, questions, states)
            for name, states in _STATES.items()
            if (own := [phone for phone in phones if _part_of(phone.context) == name])
        }
        finals = [phone for phone in phones if phone.context.part == "final"]
        return cls(lang, labels, parts, *_sharpening(finals, parts["final"], questions))

    def speak(self, sentence: Sentence, planner: Planner) -> Speech:
        contexts = sentence.contexts
        facts = [self._questions.facts(context) for context in contexts]
        parts = [self.parts.get(_part_of(context), self.parts["final"]) for context in contexts]
        durations = [part.durations.gaussian(f)[0] for part, f in zip(parts, facts, strict=True)]
        pauses = planner.generator.plan(sentence)[:-1, PAUSE_AFTER]
        seconds = iter([MARGIN, *pauses[pauses > 0], MARGIN])
        for number, context in enumerate(contexts):
            if context.part is None:
                durations[number] = _pause(durations[number], next(seconds) / FRAME_STEP)
        # Rounding each end, and not each length, keeps errors from adding up.
        ends = np.rint(np.cumsum(np.concatenate(durations))).astype(np.int64)
        lengths = np.diff(ends, prepend=0)
        tracks = {name: _track(name, parts, facts, lengths) for name in _STREAM_TREES}

        edges = np.append(0, ends[np.cumsum([len(own) for own in durations]) - 1])
        spoken = np.repeat([context.part is not None for context in contexts], np.diff(edges))
        cepstrum = tracks["cepstrum"]
        cepstrum[spoken] = self.centre + self.sharpening * (cepstrum[spoken] - self.centre)
        if "pause" not in self.parts:
            cepstrum[~spoken, 0] = self.centre[0] - 20  # Inaudible: the unit is 4.3 dB.
        voiced = spoken & (tracks["voicing"][:, 0] > 0.5)
        f0 = np.where(voiced, np.exp(tracks["log_f0"][:, 0]), np.nan)
        audio = vocoder.vocode(vocoder.Parameters(f0, cepstrum, tracks["aperiodicity"]))
        finals = np.flatnonzero([context.part == "final" for context in contexts])
        return Speech(audio, FRAME_STEP * edges[np.column_stack([finals, finals + 1])])

    @cached_property
    def _questions(self) -> Questions:
        return Questions(self.lang, self.phones)


def _part_of(context: Context) -> str:
    return context.part or "pause"


def _registers(records: Sequence[Record]) -> list[float]:
    """How far each take's log F0 lies above what its tones explain. No tree should learn that."""
    takes = [
        [
            (syllable.tone, np.log(measured.prosody.f0_mean))
            for syllable, measured in zip(Sentence.as_spoken(u).syllables, u.syllables, strict=True)
            if measured.prosody.f0_mean
        ]
        for u, _ in records
    ]
    by_tone = defaultdict(list)
    for tone, pitch in chain.from_iterable(takes):
        by_tone[tone].append(pitch)
    usual = {tone: np.mean(pitches) for tone, pitches in by_tone.items()}
    return [
        sum(p - usual[tone] for tone, p in take) / (len(take) + _REGISTER_PRIOR) for take in takes
    ]


def _phones(record: Record, audio: Audio, register: float) -> list[Phone]:
    utterance, frames = record
    times = np.arange(int(audio.duration / FRAME_STEP) + 1) * FRAME_STEP
    nearest = np.searchsorted(frames.time, times - FRAME_STEP / 2).clip(max=len(frames.time) - 1)
    f0, cepstrum, aperiodicity = vocoder.analyse(audio, frames.f0[nearest].astype(np.float64))
    voiced = ~np.isnan(f0)

    def bridged(values: Floats) -> Floats:
        """Where there is no voice, the voicing stream says so, and these run on smoothly."""
        return np.column_stack([np.interp(times, times[voiced], v[voiced]) for v in values.T])

    streams = {
        "cepstrum": with_differences(cepstrum),
        "log_f0": with_differences(bridged(np.log(f0)[:, None] - register)),
        "voicing": voiced[:, None].astype(np.float64),
        "aperiodicity": bridged(aperiodicity),
    }
    phones = []
    for phone, context in zip(utterance.phones, aligned_contexts(utterance), strict=True):
        rows = np.arange(len(times))[frames_within(phone.start, phone.end - phone.start)]
        if context.part is None and len(rows) > 2 * _PAUSE_EDGE:
            rows = np.delete(rows, slice(_PAUSE_EDGE, -_PAUSE_EDGE))
        if len(rows):
            phones.append(Phone(context, {name: own[rows] for name, own in streams.items()}))
    return phones


def _train_part(phones: Sequence[Phone], questions: Questions, states: int) -> Part:
    facts = [questions.facts(phone.context) for phone in phones]
    counts = state_lengths(
        np.concatenate([phone.streams["cepstrum"][:, :_ALIGNED_CEPSTRA] for phone in phones]),
        np.array([len(phone.streams["cepstrum"]) for phone in phones]),
        [phone.context.phone for phone in phones],
        states,
    )
    owners = np.repeat(np.arange(counts.size, dtype=np.int32), counts.ravel())
    streams = {}
    for name, settings in _STREAM_TREES.items():
        frames = np.concatenate([phone.streams[name] for phone in phones])
        moments = moments_by_label(frames, owners, counts.size).reshape(len(phones), states, -1)
        # A state that every phone skipped borrows the whole phone's frames.
        moments[:, ~counts.any(axis=0)] = moments.sum(axis=1, keepdims=True)
        streams[name] = [Tied.train(facts, moments[:, state], settings) for state in range(states)]
    each_phone = np.arange(len(phones), dtype=np.int32)
    lengths = moments_by_label(counts.astype(np.float64), each_phone, len(phones))
    return Part(Tied.train(facts, lengths, _DURATION_TREES), streams)


def _sharpening(finals: Sequence[Phone], part: Part, questions: Questions) -> tuple[Floats, Floats]:
    natural = np.concatenate([np.split(phone.streams["cepstrum"], 3, 1)[0] for phone in finals])
    facts = [questions.facts(phone.context) for phone in finals]
    means = [tied.gaussian(own)[0] for own in facts for tied in part.streams["cepstrum"]]
    modelled = np.std(means, axis=0)[: natural.shape[1]]
    factors = np.clip(natural.std(axis=0) / (modelled + 1e-9), 1, _MOST_SHARPENING)
    factors[:2] = 1  # Loudness and tilt.
    return natural.mean(axis=0), factors


def _pause(usual: Floats, frames: float) -> Floats:
    """The states at a pause's ends keep their length, and the middle one takes the rest."""
    lengths = usual * min(frames / usual.sum(), 1)
    lengths[len(lengths) // 2] += frames - lengths.sum()
    return np.asarray(lengths)


def _track(stream: str, parts: Sequence[Part], facts: Sequence[Facts], lengths: Counts) -> Floats:
    gaussians = [
        tied.gaussian(own)
        for part, own in zip(parts, facts, strict=True)
        for tied in part.streams[stream]
    ]
    means, variances = np.repeat(np.array(gaussians), lengths, axis=0).swapaxes(0, 1)
    return generate(means, variances) if stream in ("cepstrum", "log_f0") else np.asarray(means)
