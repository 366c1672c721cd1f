"""A system: a first pass that makes lattices, and a second that finds the best words in them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from tonemill.annotators.alignment.features import Frames
from tonemill.annotators.alignment.sounds import Sounds
from tonemill.baselines.recognizer.acoustics import AcousticModel, widened
from tonemill.baselines.recognizer.bigrams import Bigram
from tonemill.baselines.recognizer.decoder import Decoder
from tonemill.baselines.recognizer.lattice import Lattice
from tonemill.baselines.recognizer.loop import syllable_loop
from tonemill.baselines.recognizer.rescoring import Entry, Rescorer, Weights
from tonemill.baselines.recognizer.scoring import Transcript, errors
from tonemill.baselines.recognizer.units import BREAKS, Base, Segment, SoundsOf, breaks_in
from tonemill.schemas.arrays import Floats

_STEPS = Weights(language=4.0, syllable=15.0, breaks=5.0)
_LEAST_SAVED = 3  # Errors. Less is luck on a small dev split.


@dataclass(frozen=True)
class FirstPass:
    """An acoustic model and the syllables that it can recognize. Lattices label them by place."""

    model: AcousticModel
    bases: Sequence[Base]
    sounds: Sequence[Sounds]
    break_bigram: Floats | None = None
    """Set if the model depends on breaks."""

    @classmethod
    def of(cls, model: AcousticModel, bases: Iterable[Base], sounds_of: SoundsOf) -> "FirstPass":
        """Leaves out the syllables with a sound that the model has never heard."""
        known = sorted(base for base in bases if model.tying.sounds.issuperset(sounds_of(base)))
        return cls(model, known, [sounds_of(base) for base in known])

    def lattice(self, cepstra: Frames) -> Lattice:
        frames = self.model.projection.project(widened(cepstra))
        return self._decoder.lattice(self.model.scores(frames))

    @cached_property
    def _decoder(self) -> Decoder:
        return syllable_loop(self.sounds, self.model.tying, breaks=self.break_bigram is not None)


def break_bigram(utterances: Iterable[Sequence[Segment]]) -> Floats:
    """An utterance starts and ends with BT3."""
    counts = np.ones((len(BREAKS), len(BREAKS)))
    for segments in utterances:
        for pair in pairwise(map(BREAKS.index, ["BT3", *breaks_in(segments), "BT3"])):
            counts[pair] += 1
    return np.asarray(counts / counts.sum(axis=1, keepdims=True))


@dataclass(frozen=True)
class System:
    first_pass: FirstPass
    words: Sequence[str]
    """Empty if any syllable may follow any other."""
    rescorer: Rescorer
    bigram: Bigram
    weights: Weights

    @classmethod
    def free(cls, first_pass: FirstPass) -> "System":
        entries = [Entry(0, (label,)) for label in range(len(first_pass.bases))]
        certain = np.ones(1)  # Every syllable counts as the one word.
        return cls(first_pass, (), Rescorer(entries, certain), Bigram.unigram(certain), Weights())

    def rescore(self, lattice: Lattice) -> Transcript:
        found = self.rescorer.best(lattice, self.bigram, self.first_pass.break_bigram, self.weights)
        syllables = [self.first_pass.bases[label] for entry in found for label in entry.syllables]
        return Transcript(syllables, [self.words[entry.word] for entry in found if self.words])

    def tuned(self, lattices: Sequence[Lattice], said: Sequence[Transcript]) -> "System":
        """Move each weight in use a step at a time, while that saves errors."""
        best, fewest = self, self._errors(lattices, said)
        for name, step in _STEPS._asdict().items():
            signed = name == "syllable"  # The others are positive, or 0 where they are not in use.
            if not (signed or getattr(self.weights, name)):
                continue
            for change in (step, -step):
                origin = best
                while (value := getattr(best.weights, name) + change) > 0 or signed:
                    tried = replace(best, weights=best.weights._replace(**{name: value}))
                    if (count := tried._errors(lattices, said)) > fewest - _LEAST_SAVED:
                        break
                    best, fewest = tried, count
                if best is not origin:
                    break
        return best

    def _errors(self, lattices: Sequence[Lattice], said: Sequence[Transcript]) -> int:
        return count_errors(said, list(map(self.rescore, lattices)))


def count_errors(said: Sequence[Transcript], heard: Sequence[Transcript]) -> int:
    """In syllables, and in characters too if the system writes any."""
    wrong = sum(errors((t.syllables for t in said), (t.syllables for t in heard)))
    if any(transcript.words for transcript in heard):
        wrong += sum(errors((t.characters for t in said), (t.characters for t in heard)))
    return wrong
