"""A project's three splits, analysed, or the reason why it cannot train a recognizer."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from tonemill.annotators.alignment import features, voices
from tonemill.annotators.alignment.features import Frames
from tonemill.annotators.alignment.gaussians import total
from tonemill.baselines.recognizer.acoustic_training import Example
from tonemill.baselines.recognizer.acoustics import centred
from tonemill.baselines.recognizer.scoring import Transcript
from tonemill.baselines.recognizer.texts import Sentence, token_of, wording
from tonemill.baselines.recognizer.units import Base, base_of, segments_of
from tonemill.baselines.splits import Split, audio_of
from tonemill.pipelines.project import Project
from tonemill.schemas.errors import DataError
from tonemill.schemas.recording import ANALYSIS_RATE
from tonemill.schemas.utterance import SILENCE, Utterance

LEAST_SECONDS = 60.0
MOST_SECONDS = {"train": 4 * 3600.0, "dev": 600.0, "test": 3600.0}
"""A larger split is sampled evenly, so that time and memory stay small."""

_DEV_EVERY = 20
_TESTED = ("ok", "flagged")  # Leaving out what the aligner doubts would flatter the figures.


class Clip(NamedTuple):
    utterance: Utterance
    cepstra: Frames
    """Centred, every 5 ms."""

    @property
    def reference(self) -> Transcript:
        """A syllable without a reading stands as its text, which no system can get right."""
        words, lang = self.utterance.words, self.utterance.lang
        syllables = [
            base_of(s.reading, word.lang or lang) if s.reading else Base(s.text, lang)
            for word in words
            for s in word.syllables
        ]
        return Transcript(syllables, list(map(token_of, words)))


class Selection(NamedTuple):
    """What a project offers, before any audio is read."""

    project: Project
    train: list[Utterance]
    dev: list[Utterance]
    test: list[Utterance]

    @classmethod
    def of(cls, project: Project) -> "Selection":
        """Without a dev split, a twentieth of the train split is set aside as one."""
        train = [u for u in _spoken(Split(project, "train")) if segments_of(u)]
        dev, test = _spoken(Split(project, "dev")), _spoken(Split(project, "test", _TESTED))
        if (seconds := seconds_of(train)) < LEAST_SECONDS or len(train) < 2:
            raise DataError(
                f"{project.root} has too little speech to train a recognizer: its train split has "
                f"{seconds:.0f} s in {len(train)} usable utterances. It needs at least "
                f"{LEAST_SECONDS:.0f} s, and half an hour or more is better."
            )
        if not test:
            raise DataError(
                f"{project.root} has no test split with usable speech. Make one with `tonemill "
                f"build {project.root} --set split.test=0.1`, or with a `split` column in the "
                "manifest."
            )
        if not dev:
            dev = train[::_DEV_EVERY]
            del train[::_DEV_EVERY]
        if not any(SILENCE in (u.phones[0].label, u.phones[-1].label) for u in train):
            raise DataError(
                f"No training utterance of {project.root} starts or ends with silence, so a "
                "recognizer cannot learn what that sounds like. Cut the clips less tightly."
            )
        return cls(project, train, dev, test)

    def held_out(self) -> set[str]:
        """The wording of every sentence on which anything is tuned or scored."""
        return {wording(utterance.words) for utterance in (*self.dev, *self.test)}

    def train_text(self) -> Iterator[Sentence]:
        """All of the train split's, even where its audio is sampled or missing."""
        return (utterance.words for utterance in Split(self.project, "train").texts())


@dataclass(frozen=True)
class Corpus:
    project: Project
    centre: Frames
    """The mean cepstra of the train split's speech."""
    train: Sequence[Clip]
    dev: Sequence[Clip]
    test: Sequence[Clip]

    @classmethod
    def of(cls, selection: Selection) -> "Corpus":
        project = selection.project
        splits = selection.train, selection.dev, selection.test
        analysed = [
            [features.analyse(a.samples) for a in audio_of(project, own, ANALYSIS_RATE, "reading")]
            for own in splits
        ]
        centre = voices.mean_of(total(map(voices.speech_sum, analysed[0])))
        clips = (
            list(map(Clip, own, centred(frames, [u.speaker or "" for u in own], centre)))
            for own, frames in zip(splits, analysed, strict=True)
        )
        return cls(project, centre, *clips)

    @property
    def lang(self) -> str:
        return self.train[0].utterance.lang

    @cached_property
    def examples(self) -> list[Example]:
        return [Example(clip.cepstra, segments_of(clip.utterance)) for clip in self.train]

    @cached_property
    def heard_bases(self) -> set[Base]:
        return {one.base for example in self.examples for one in example.segments if one.base}


def seconds_of(utterances: Sequence[Utterance]) -> float:
    return sum(utterance.duration or 0.0 for utterance in utterances)


def _spoken(split: Split) -> list[Utterance]:
    utterances = (record.utterance for record in split.spoken(MOST_SECONDS[split.name]))
    return [utterance for utterance in utterances if utterance.syllables]
