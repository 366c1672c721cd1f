"""From a lattice of syllables to a graph of HMM states, and from a path back to syllables."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache
from itertools import accumulate, chain, pairwise, starmap
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tonemill.annotators.alignment.search import Graph, Indices, Scores, best_path
from tonemill.annotators.alignment.sounds import PAUSE, Sound, Sounds

START = -1

Links = list[tuple[int, float]]
"""Segments by number (or `START`), each with the log probability of going on from it."""


class Context(NamedTuple):
    """A state of a sound among its neighbours.

    Only a segment's first and last states see into the next segment, so the graph of a lattice
    grows by two states for each link instead of by whole syllables.
    """

    sound: Sound
    state: int
    left: Sound | None
    right: Sound | None


class Segment(NamedTuple):
    """A syllable in one reading, a pause, or unknown speech."""

    sounds: Sounds
    syllable: int | None = None
    choice: int = 0
    """Which of its word's readings this is."""


@dataclass
class Lattice:
    """Segments, and which may follow which. Links may also lead back, to make loops."""

    segments: list[Segment] = field(default_factory=list)
    links: list[Links] = field(default_factory=list)
    ends: Links = field(default_factory=list)

    def add(self, segment: Segment, after: Links) -> Links:
        """Add a segment, and return the link by which to go on from it."""
        self.segments.append(segment)
        self.links.append(list(after))
        return [(len(self.segments) - 1, 0.0)]

    def link(self, to: Links, after: Links) -> None:
        """Add ways into segments that are there already."""
        for segment, _ in to:
            self.links[segment] += after


def weighted(links: Links, weight: float) -> Links:
    return [(segment, own + weight) for segment, own in links]


@lru_cache(maxsize=1 << 15)
def contexts_of(sounds: Sounds, left: Sound | None, right: Sound | None) -> tuple[Context, ...]:
    """A segment's states, between the sounds before and after it."""
    first, *inner, last = _contexts_alone(sounds)
    return Context(*first[:2], left, first.right), *inner, Context(*last[:3], right)


@cache
def _contexts_alone(sounds: Sounds) -> list[Context]:
    around = (None, *sounds, None)
    return [
        Context(sound, state, around[place], around[place + 2])
        for place, sound in enumerate(sounds)
        for state in range(sound.states)
    ]


class Trace(NamedTuple):
    """The segments that were said, and the frame at which each of their states starts.

    `edges` ends with the number of frames.
    """

    segments: list[Segment]
    edges: Indices

    def sounds(self) -> list[Sound]:
        return [sound for segment in self.segments for sound in segment.sounds]

    def contexts(self) -> Iterator[Context]:
        own = [segment.sounds for segment in self.segments]
        lefts = [PAUSE, *(sounds[-1] for sounds in own[:-1])]
        rights = [*(sounds[0] for sounds in own[1:]), PAUSE]
        return chain.from_iterable(map(contexts_of, own, lefts, rights))

    def sound_edges(self) -> Indices:
        return self.edges[list(accumulate((sound.states for sound in self.sounds()), initial=0))]

    def spans(self) -> Iterator[tuple[Segment, slice]]:
        """Each segment with its frames."""
        states = (sum(sound.states for sound in segment.sounds) for segment in self.segments)
        edges = self.edges[list(accumulate(states, initial=0))].tolist()
        return zip(self.segments, starmap(slice, pairwise(edges)), strict=True)

    def spoken(self) -> NDArray[np.bool_]:
        """For each frame, whether it is outside the pauses."""
        return np.repeat([sound != PAUSE for sound in self.sounds()], np.diff(self.sound_edges()))

    def by_frame(self, label: Callable[[Context], int]) -> Indices:
        labels = np.fromiter(map(label, self.contexts()), np.int32)
        return np.repeat(labels, np.diff(self.edges))


@dataclass(frozen=True)
class Network:
    """A lattice as HMM states. `opens` has the segment of each first state, and -1 elsewhere."""

    segments: Sequence[Segment]
    graph: Graph
    opens: Indices

    def decode(self, scores: Scores) -> Trace | None:
        """What was most likely said, or None if the audio is too short to hold the lattice."""
        if (path := best_path(self.graph, scores)) is None:
            return None
        edges = np.flatnonzero(np.diff(path, prepend=-1, append=-1)).astype(np.int32)
        opened = self.opens[path[edges[:-1]]]
        return Trace([self.segments[number] for number in opened[opened >= 0]], edges)


class Compiler:
    """Makes networks for a model, given the score column of each context."""

    def __init__(self, column: Callable[[Context], int]) -> None:
        self._first = cache(lambda sounds, left: column(contexts_of(sounds, left, None)[0]))
        self._last = cache(lambda sounds, right: column(contexts_of(sounds, None, right)[-1]))
        self._inner = cache(lambda sounds: [*map(column, _contexts_alone(sounds)[1:-1])])

    def __call__(self, lattice: Lattice) -> Network:
        sounds = [segment.sounds for segment in lattice.segments]
        states = _States([self._inner(own) for own in sounds])
        starts = []
        for segment, links in enumerate(lattice.links):
            own = sounds[segment]
            for source, weight in links:
                if source == START:
                    starts.append((states.first(segment, self._first(own, PAUSE)), weight))
                else:
                    entered = states.first(segment, self._first(own, sounds[source][-1]))
                    left = states.last(source, self._last(sounds[source], own[0]))
                    states.arcs.append((entered, left, weight))
        ends = [
            (states.last(segment, self._last(sounds[segment], PAUSE)), weight)
            for segment, weight in lattice.ends
            if segment != START
        ]
        graph = Graph.of(states.columns, states.arcs, starts, ends)
        return Network(lattice.segments, graph, np.array(states.opens, np.int32))


class _States:
    """The inner states of each segment, and a first and a last for each column that it needs."""

    def __init__(self, inner: list[list[int]]) -> None:
        self.columns = list(chain.from_iterable(inner))
        self.opens = [-1] * len(self.columns)
        self._edges = list(accumulate(map(len, inner), initial=0))
        self.arcs = [
            (state, state - 1, 0.0)
            for first, stop in pairwise(self._edges)
            for state in range(first + 1, stop)
        ]
        self._firsts: dict[tuple[int, int], int] = {}
        self._lasts: dict[tuple[int, int], int] = {}

    def first(self, segment: int, column: int) -> int:
        if (state := self._firsts.get((segment, column))) is None:
            state = self._firsts[segment, column] = self._add(column, segment)
            self.arcs.append((self._edges[segment], state, 0.0))
        return state

    def last(self, segment: int, column: int) -> int:
        if (state := self._lasts.get((segment, column))) is None:
            state = self._lasts[segment, column] = self._add(column, -1)
            self.arcs.append((state, self._edges[segment + 1] - 1, 0.0))
        return state

    def _add(self, column: int, opened: int) -> int:
        self.columns.append(column)
        self.opens.append(opened)
        return len(self.columns) - 1
