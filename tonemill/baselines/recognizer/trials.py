"""Tuning a system on dev, and scoring it on test."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from tqdm import tqdm

from tonemill.baselines.recognizer import scoring
from tonemill.baselines.recognizer.corpus import Clip
from tonemill.baselines.recognizer.lattice import Lattice
from tonemill.baselines.recognizer.metrics import Estimate, Gain, SystemMetrics
from tonemill.baselines.recognizer.scoring import Transcript
from tonemill.baselines.recognizer.systems import FirstPass, System, count_errors


class Lattices(NamedTuple):
    """The lattices of a first pass, which all of its systems share, and the references."""

    dev: list[Lattice]
    test: list[Lattice]
    dev_said: list[Transcript]
    test_said: list[Transcript]

    @classmethod
    def of(cls, first_pass: FirstPass, dev: Sequence[Clip], test: Sequence[Clip]) -> "Lattices":
        clips = tqdm([*dev, *test], "decoding", leave=False, disable=None, unit=" utterances")
        lattices = [first_pass.lattice(clip.cepstra) for clip in clips]
        said = ([clip.reference for clip in own] for own in (dev, test))
        return cls(lattices[: len(dev)], lattices[len(dev) :], *said)

    def trial(self, system: System) -> "Trial":
        tuned = system.tuned(self.dev, self.dev_said)
        wrong = count_errors(self.dev_said, list(map(tuned.rescore, self.dev)))
        return Trial(tuned, wrong, self.test_said, list(map(tuned.rescore, self.test)))


@dataclass(frozen=True)
class Trial:
    system: System
    dev_errors: int
    said: list[Transcript]
    heard: list[Transcript]
    against: str | None = None
    """The system that lacks only this one's method."""
    perplexity: float | None = None
    mixture: Mapping[str, float] = field(default_factory=dict)


def measured(trials: Mapping[str, Trial]) -> dict[str, SystemMetrics]:
    return {name: _measured(trial, trials) for name, trial in trials.items()}


def _measured(trial: Trial, others: Mapping[str, Trial]) -> SystemMetrics:
    def accuracy(unit: str) -> Estimate:
        return scoring.accuracy(_tokens(trial.said, unit), _tokens(trial.heard, unit))

    writes, model = bool(trial.system.words), trial.system.first_pass.model
    return SystemMetrics(
        syllable_accuracy=accuracy("letters"),
        character_accuracy=accuracy("characters") if writes else None,
        word_accuracy=accuracy("words") if writes else None,
        perplexity=trial.perplexity and round(trial.perplexity, 1),
        gain=_gain(trial, trial.against, others[trial.against]) if trial.against else None,
        weights=trial.system.weights._asdict(),
        mixture={name: round(weight, 3) for name, weight in trial.mixture.items()},
        tied_states=len(model.tying),
        gaussians=len(model.mixtures.state),
    )


def _gain(trial: Trial, name: str, other: Trial) -> Gain:
    def gain(unit: str) -> Estimate:
        return scoring.gain(*(_tokens(own, unit) for own in (trial.said, other.heard, trial.heard)))

    return Gain(name, gain("letters"), gain("characters") if other.system.words else None)


def _tokens(transcripts: Sequence[Transcript], unit: str) -> list[list[str]]:
    return [getattr(transcript, unit) for transcript in transcripts]
