"""One speaker's voice: trained from the train split, and kept in the project for next time."""

import hashlib
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Self, TypeVar

import numpy as np

from tonemill.annotators.pitch.units import semitones
from tonemill.baselines.splits import Split, audio_of
from tonemill.baselines.synthesizer.hmm import Hmm
from tonemill.baselines.synthesizer.planner import Planner
from tonemill.baselines.synthesizer.psola import Psola
from tonemill.baselines.synthesizer.sentence import RATE, Sentence, Speech
from tonemill.baselines.synthesizer.storage import Warn, kept
from tonemill.pipelines.building.release import release
from tonemill.pipelines.exports.names import hashed_name
from tonemill.pipelines.exports.records import Record
from tonemill.pipelines.hashes import content_hash
from tonemill.pipelines.project import Project
from tonemill.pipelines.readers.audio import Audio
from tonemill.pipelines.tables.table_files import table_files, table_rows
from tonemill.schemas.errors import DataError, UsageError, unknown_choice
from tonemill.schemas.utterance import Utterance

Method = TypeVar("Method", Psola, Hmm)

_MOST_SECONDS = 3600.0
_OTHER_VOICE = 7.0  # Semitones from the speaker's usual pitch.
_LOUDEST = 0.98  # Of full scale.


@dataclass(frozen=True)
class Voice:
    speaker: str
    """Empty for the rows that name none."""
    planner: Planner
    method: Psola | Hmm

    @classmethod
    def of(cls, project: Project, speaker: str, method: str, warn: Warn) -> Self:
        folder, stamp = project.interim / "voices" / hashed_name(speaker), _stamp(project)

        @cache
        def records() -> list[Record]:
            return _training_records(project, speaker)

        def utterances() -> list[Utterance]:
            return [record.utterance for record in records()]

        def trained(kind: type[Method]) -> Method:
            def train() -> Method:
                return kind.train(records(), audio_of(project, utterances(), RATE, "training"))

            return kept(folder / f"{method}.npz", kind, stamp, train, warn)

        sounds = trained(Psola) if method == "psola" else trained(Hmm)
        planner = kept(
            folder / "planner.npz", Planner, stamp, lambda: Planner.train(utterances()), warn
        )
        return cls(speaker, planner, sounds)

    def speak(self, sentence: Sentence) -> Speech:
        speech = self.method.speak(sentence, self.planner)
        samples = speech.audio.samples
        unclipped = samples * (_LOUDEST / max(float(np.abs(samples).max()), _LOUDEST))
        return Speech(Audio(unclipped, RATE), speech.finals)


def choose_speaker(project: Project, wanted: str | None) -> str:
    """By default, the speaker with the most speech in the train split."""
    lang, everyone = project.settings().ingest.lang, set()
    seconds: dict[str, float] = defaultdict(float)
    columns = ("speaker", "split", "status", "lang", "duration")
    for row in table_rows(project, "utterances", columns):
        everyone.add(speaker := row["speaker"] or "")
        if (row["split"], row["status"], row["lang"]) == ("train", "ok", lang):
            seconds[speaker] += row["duration"] or 0.0
    ranked = sorted((name for name in seconds if seconds[name]), key=lambda name: -seconds[name])
    if not ranked:
        raise DataError(
            f"{project.root} has no usable {lang} speech in its train split, "
            "so there is nothing to train a voice on."
        )
    if wanted is None:
        return ranked[0]
    if wanted in ranked:
        return wanted
    if not (named := [name for name in ranked if name]):
        raise UsageError(
            f"The train split of {project.root} names no speaker. Leave out --speaker."
        )
    if wanted in everyone:
        raise DataError(
            f"The speaker {wanted!r} has no usable {lang} speech in the train split. "
            f"Choose another, such as {named[0]!r}."
        )
    raise unknown_choice("speaker", wanted, named)


def is_fully_aligned(utterance: Utterance) -> bool:
    """Whether it has syllables, and times for all of them."""
    timings = utterance.syllable_phones()
    return bool(timings) and all(timings)


def _training_records(project: Project, speaker: str) -> list[Record]:
    spoken = Split(project, "train", speaker=speaker).spoken(_MOST_SECONDS, pitch=True)
    usable = [r for r in spoken if _is_trainable(r.utterance) and np.isfinite(r.frames.f0).any()]
    if not usable:
        raise DataError(
            f"{project.root} has no utterance of this speaker in its train split that is aligned, "
            "voiced, and has a reading for every word. Its report says what is missing."
        )
    return in_one_voice(usable)


def _is_trainable(utterance: Utterance) -> bool:
    known = all(syllable.reading for syllable in utterance.syllables)
    return (
        is_fully_aligned(utterance) and known and all(word.lang is None for word in utterance.words)
    )


def in_one_voice(records: Sequence[Record]) -> list[Record]:
    """Without shouts, and without other people who are filed under the speaker's name."""
    pitches = np.array([np.nanmedian(record.frames.f0) for record in records])
    distances = abs(semitones(pitches, np.quantile(pitches, 0.5, method="lower")))
    return [r for r, distance in zip(records, distances, strict=True) if distance < _OTHER_VOICE]


def _stamp(project: Project) -> str:
    """Differs when the tables or tonemill do. A change of pitch shows in `syllables`."""
    names = ("utterances", "words", "syllables", "phones")
    hashes = [content_hash(part) for name in names for part in table_files(project, name)]
    return f"{release()} {hashlib.sha256(''.join(hashes).encode()).hexdigest()}"
