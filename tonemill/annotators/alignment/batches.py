"""A few minutes of utterances: what one task trains on or aligns."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple, Protocol, TypeVar

import numpy as np
from numpy.typing import NDArray

from tonemill.annotators.alignment import features, voices
from tonemill.annotators.alignment.features import Frames
from tonemill.annotators.alignment.monophones import Monophones, State
from tonemill.annotators.alignment.network import Compiler, Network, Trace
from tonemill.annotators.alignment.parcel import Parcel
from tonemill.annotators.alignment.projection import Projection
from tonemill.annotators.alignment.transcript import as_tagged, lattice_of, spoken_words
from tonemill.schemas.utterance import Utterance

BATCH_SECONDS = 360.0
MOST_BATCHES = 20
"""Training reads about this many, so a process can keep the features of all that it is sent."""

Item = TypeVar("Item")
Result = TypeVar("Result")
Listen = Callable[[Utterance], NDArray[np.float32]]


class Mapper(Protocol):
    """Runs `function(item, *shared)` for each item, anywhere, and yields the results in order."""

    def __call__(
        self, function: Callable[..., Result], items: Sequence[Item], *shared: object, label: str
    ) -> Iterator[Result]: ...


class Batch:
    """Utterances, the way to their audio, and the corpus's mean over speech."""

    def __init__(self, utterances: Sequence[Utterance], listen: Listen, centre: Frames) -> None:
        self._parcel = Parcel((utterances, listen, centre))

    @property
    def utterances(self) -> Sequence[Utterance]:
        return self._parcel.contents[0]

    def heard(self) -> "Heard":
        """The features, which each process computes once."""
        return _heard(self._parcel)


class Heard:
    """The features of a batch. `means` has what was subtracted from each utterance's frames."""

    def __init__(self, utterances: Sequence[Utterance], listen: Listen, centre: Frames) -> None:
        self.utterances = utterances
        self.words = [spoken_words(utterance) for utterance in utterances]
        self.voices = [utterance.speaker or "" for utterance in utterances]
        self.fine = [features.analyse(listen(utterance)) for utterance in utterances]
        self.means = voices.speech_means(self.fine, self.voices, centre)
        for frames, mean in zip(self.fine, self.means, strict=True):
            frames -= mean
        self._networks: tuple[tuple[State, ...], list[Network]] = (), []

    @property
    def coarse(self) -> Iterator[Frames]:
        """These are quick to make, and larger than `fine` to keep."""
        return map(features.coarse, self.fine)

    def networks(self, model: Monophones) -> list[Network]:
        """Of the tagged readings alone: to choose among readings takes the better model."""
        if self._networks[0] != model.states:
            compiler = Compiler(model.column)
            self._networks = model.states, [compiler(lattice_of(as_tagged(w))) for w in self.words]
        return self._networks[1]

    def traces(self, model: Monophones) -> list[Trace | None]:
        pairs = zip(self.networks(model), self.coarse, strict=True)
        return [network.decode(model.gaussians.scores(frames)) for network, frames in pairs]

    def adapted(
        self, traces: Sequence[Trace | None], coarse: Monophones, projection: Projection
    ) -> list[Frames]:
        """The features of the context-dependent model, with voices learned from the traces."""
        states = [
            np.full(len(fine) // 2, -1, np.int32) if trace is None else coarse.speech_columns(trace)
            for fine, trace in zip(self.fine, traces, strict=True)
        ]
        return projection.adapted(self.fine, self.voices, states)


class Traced(NamedTuple):
    """A batch, with a trace for each utterance that is fit to learn from."""

    batch: Batch
    traces: Sequence[Trace | None]


def grouped(durations: Sequence[float], seconds: float = BATCH_SECONDS) -> list[slice]:
    """Runs of about equal length that last at most `seconds`, apart from their last member."""
    ends = np.cumsum(durations)
    if not len(ends):
        return []
    count = int(np.ceil(ends[-1] / seconds))
    group = ((ends - durations) * count / ends[-1]).astype(int)
    firsts = np.flatnonzero(np.diff(group, prepend=-1, append=count + 1)).tolist()
    return [slice(first, stop) for first, stop in pairwise(firsts)]


def by_voice(utterances: Sequence[Utterance]) -> list[list[Utterance]]:
    """Batches that keep each speaker's utterances together, for a voice is learned in a batch."""
    ordered = sorted(utterances, key=lambda utterance: utterance.speaker or "")
    return [ordered[run] for run in grouped([utterance.duration or 0.0 for utterance in ordered])]


@lru_cache(maxsize=MOST_BATCHES)
def _heard(parcel: Parcel[tuple[Sequence[Utterance], Listen, Frames]]) -> Heard:
    return Heard(*parcel.contents)
