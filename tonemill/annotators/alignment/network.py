"""From a lattice of syllables to a graph of HMM states, and from a path back to syllables."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import accumulate, pairwise, starmap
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


def contexts_of(sounds: Sounds, left: Sound | None, right: Sound | None) -> list[Context]:
    """A segment's states, between the sounds before and after it."""
    around = (None, *sounds, None)
    contexts = [
        Context(sound, state, around[place], around[place + 2])
        for place, sound in enumerate(sounds)
        for state in range(sound.states)
    ]
    contexts[0] = contexts[0]._replace(left=left)
    contexts[-1] = contexts[-1]._replace(right=right)
    return contexts


class Trace(NamedTuple):
    """The segments that were said, and the frame at which each of their states starts.

    `edges` ends with the number of frames.
    """

    segments: list[Segment]
    edges: Indices

    def sounds(self) -> list[Sound]:
        return [sound for segment in self.segments for sound in segment.sounds]

    def contexts(self) -> Iterator[Context]:
        around = [(PAUSE,), *(segment.sounds for segment in self.segments), (PAUSE,)]
        for before, own, after in zip(around, around[1:], around[2:], strict=False):
            yield from contexts_of(own, before[-1], after[0])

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
        labels = np.array([label(context) for context in self.contexts()], np.int32)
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
        self._inner = cache(lambda sounds: [*map(column, contexts_of(sounds, None, None)[1:-1])])

    def __call__(self, lattice: Lattice) -> Network:
        columns: list[int] = []
        opens: list[int] = []
        arcs: list[tuple[int, int, float]] = []  # Target, source, weight.

        def add_state(column: int, opened: int = -1) -> int:
            columns.append(column)
            opens.append(opened)
            return len(columns) - 1

        sounds = [segment.sounds for segment in lattice.segments]
        inner: list[range] = []
        for own in sounds:
            states = [add_state(column) for column in self._inner(own)]
            arcs.extend((state, state - 1, 0.0) for state in states[1:])
            inner.append(range(states[0], states[-1] + 1))

        @cache
        def first_state(segment: int, column: int) -> int:
            arcs.append((inner[segment][0], state := add_state(column, segment), 0.0))
            return state

        @cache
        def last_state(segment: int, column: int) -> int:
            arcs.append((state := add_state(column), inner[segment][-1], 0.0))
            return state

        starts = []
        for segment, links in enumerate(lattice.links):
            for source, weight in links:
                left = PAUSE if source == START else sounds[source][-1]
                entered = first_state(segment, self._first(sounds[segment], left))
                if source == START:
                    starts.append((entered, weight))
                else:
                    column = self._last(sounds[source], sounds[segment][0])
                    arcs.append((entered, last_state(source, column), weight))
        ends = [
            (last_state(segment, self._last(sounds[segment], PAUSE)), weight)
            for segment, weight in lattice.ends
            if segment != START
        ]
        graph = Graph.of(columns, arcs, starts, ends)
        return Network(lattice.segments, graph, np.array(opens, np.int32))
