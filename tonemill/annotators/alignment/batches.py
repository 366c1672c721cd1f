"""A few minutes of utterances: what one task trains on or aligns."""

import uuid
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Protocol, TypeVar

import numpy as np
from numpy.typing import NDArray

from tonemill.annotators.alignment import features, voices
from tonemill.annotators.alignment.features import Frames
from tonemill.annotators.alignment.gaussians import Moments
from tonemill.annotators.alignment.monophones import Monophones, State
from tonemill.annotators.alignment.network import Compiler, Network
from tonemill.annotators.alignment.transcript import lattice_of, spoken_words
from tonemill.schemas.utterance import Utterance

BATCH_SECONDS = 400.0
MOST_BATCHES = 40
"""Training reads no more, so a process can keep the features of all that it has been sent."""

Item = TypeVar("Item")
Result = TypeVar("Result")
Listen = Callable[[Utterance], NDArray[np.float32]]


class Mapper(Protocol):
    """Runs `function(item, *shared)` for each item, anywhere, and yields the results in order."""

    def __call__(
        self, function: Callable[..., Result], items: Sequence[Item], *shared: object, label: str
    ) -> Iterator[Result]: ...


@dataclass(frozen=True)
class Batch:
    """Utterances and the way to their audio. Small enough to send with every task."""

    utterances: Sequence[Utterance] = field(compare=False)
    listen: Listen = field(compare=False)
    identity: uuid.UUID = field(default_factory=uuid.uuid4)
    """Lets a process recognize a batch that it has analysed before. It changes no result."""

    def heard(self) -> "Heard":
        return _heard(self)


class Heard:
    """The features of a batch, computed once."""

    def __init__(self, utterances: Sequence[Utterance], listen: Listen) -> None:
        self.utterances = utterances
        self.words = [spoken_words(utterance) for utterance in utterances]
        self.voices = [utterance.speaker or "" for utterance in utterances]
        self.raw = [features.analyse(listen(utterance)) for utterance in utterances]
        self._centred: tuple[bytes, Centred] | None = None
        self._networks: tuple[tuple[State, ...], list[Network]] | None = None

    def centred(self, corpus: Moments) -> "Centred":
        if self._centred is None or self._centred[0] != corpus.tobytes():
            self._centred = corpus.tobytes(), Centred(voices.centred(self.raw, self.voices, corpus))
        return self._centred[1]

    def networks(self, model: Monophones) -> list[Network]:
        if self._networks is None or self._networks[0] != model.states:
            compiler = Compiler(model.column)
            self._networks = model.states, [compiler(lattice_of(words)) for words in self.words]
        return self._networks[1]


@dataclass(frozen=True)
class Centred:
    fine: list[Frames]

    @cached_property
    def coarse(self) -> list[Frames]:
        return [features.with_differences(features.halved(frames)) for frames in self.fine]


def grouped(durations: Sequence[float]) -> list[range]:
    """Runs of about equal length and at most `BATCH_SECONDS`, apart from their last member."""
    ends = np.cumsum(durations)
    if not len(ends):
        return []
    count = int(np.ceil(ends[-1] / BATCH_SECONDS))
    group = ((ends - durations) * count / ends[-1]).astype(int)
    firsts = np.flatnonzero(np.diff(group, prepend=-1, append=count + 1)).tolist()
    return [range(first, stop) for first, stop in pairwise(firsts)]


@lru_cache(maxsize=MOST_BATCHES)
def _heard(batch: Batch) -> Heard:
    return Heard(batch.utterances, batch.listen)
