"""Training acoustic models from the times in the tables, by Viterbi re-estimation."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tonemill.annotators.alignment.features import STEP, Frames
from tonemill.annotators.alignment.gaussians import (
    Mixtures,
    Moments,
    grow_mixtures,
    moments_by_label,
    rows_by_label,
    total,
)
from tonemill.annotators.alignment.monophones import State
from tonemill.annotators.alignment.projection import Projection, scatter
from tonemill.annotators.alignment.search import Graph, Indices, best_path
from tonemill.annotators.alignment.tree import Tree, grow_tree
from tonemill.baselines.recognizer import units
from tonemill.baselines.recognizer.acoustics import AcousticModel, Tying, widened
from tonemill.baselines.recognizer.units import Segment, SoundsOf, Unit
from tonemill.schemas.arrays import Floats

_LEAF_FRAMES = 60  # At least.
_LEAF_GAIN = 250.0  # A split may gain less log likelihood than this by chance.
_MOST_LEAVES = 24  # Of one state of one sound.
_COMPONENT_FRAMES = 12
_MOST_COMPONENTS = 32
_SMOOTHING = 20.0


class Example(NamedTuple):
    """An utterance to learn from: its centred 5 ms cepstra, and what is said in it."""

    cepstra: Frames
    segments: Sequence[Segment]


class Alignment:
    """The units of some examples, and the unit to which each 10 ms frame now belongs."""

    def __init__(self, examples: Sequence[Example], spelled: Iterable[Iterable[Unit]]) -> None:
        numbers: dict[Unit, int] = {}
        self.examples = examples
        self._chains = [
            np.array([numbers.setdefault(unit, len(numbers)) for unit in own], np.int32)
            for own in spelled
        ]
        self.units = list(numbers)
        optional = np.array([u.context.sound.symbol in units.TIGHT_BREAKS for u in self.units])
        self._graphs = [_graph(optional[chain]) for chain in self._chains]
        self._places = [
            np.arange(count := len(example.cepstra) // 2) * len(chain) // count
            for example, chain in zip(examples, self._chains, strict=True)
        ]

    @classmethod
    def from_tables(cls, examples: Sequence[Example], sounds_of: SoundsOf) -> "Alignment":
        """Each syllable's states share its time evenly."""
        spelled = [list(units.plain_units(example.segments, sounds_of)) for example in examples]
        alignment = cls(examples, ((unit for part in own for unit in part) for own in spelled))
        for example, own, places in zip(examples, spelled, alignment._places, strict=True):
            starts = [
                segment.start + (segment.end - segment.start) * state / len(part)
                for segment, part in zip(example.segments, own, strict=True)
                for state in range(len(part))
            ]
            places[:] = np.searchsorted(starts[1:], (np.arange(len(places)) + 0.5) * STEP)
        return alignment

    def labels(self) -> Indices:
        """The place in `units` of every frame of every example."""
        return np.concatenate([c[p] for c, p in zip(self._chains, self._places, strict=True)])

    def leaves(self, tying: Tying) -> Indices:
        return np.array([tying.leaf(unit) for unit in self.units], np.int32)

    def by_example(self, rows: Indices | Frames) -> list[np.ndarray]:
        return np.split(rows, np.cumsum([len(places) for places in self._places[:-1]]))

    def projected(self, projection: Projection) -> Frames:
        return np.vstack([projection.project(widened(e.cepstra)) for e in self.examples])

    def realign(self, model: AcousticModel, frames: Frames) -> None:
        """An example that is too short for its states stays as it was."""
        leaves, mixtures = self.leaves(model.tying), model.mixtures
        for number, own in enumerate(self.by_example(frames)):
            used, columns = np.unique(leaves[self._chains[number]], return_inverse=True)
            graph = self._graphs[number]._replace(column=columns.astype(np.int32))
            if (path := best_path(graph, _only(mixtures, used).scores(own))) is not None:
                self._places[number] = path.astype(np.intp)


def train_monophones(alignment: Alignment) -> AcousticModel:
    """One Gaussian for each state of each sound."""
    states = dict.fromkeys((unit.context.sound, unit.context.state) for unit in alignment.units)
    tying = Tying(dict.fromkeys(states, Tree(())))
    projection, leaves = _discriminants(alignment, tying), alignment.leaves(tying)
    frames = alignment.projected(projection)
    for _ in range(2):
        mixtures = _mixtures(frames, leaves[alignment.labels()], len(tying), most=1)
        model = AcousticModel(projection, tying, mixtures)
        alignment.realign(model, frames)
    return model


def train_triphones(alignment: Alignment) -> AcousticModel:
    """Tie states, find the features that tell the tied states apart, and tie again in those."""
    monophones = train_monophones(alignment)
    frames = alignment.projected(monophones.projection)
    first = _tied(alignment, monophones.projection, frames, most=1)
    alignment.realign(first, frames)
    projection = _discriminants(alignment, first.tying)
    leaves = alignment.leaves(first.tying)[alignment.labels()]
    rotation = _decorrelation(alignment.projected(projection), leaves, len(first.tying))
    return _finished(alignment, replace(projection, matrix=projection.matrix @ rotation))


def train_break_models(
    examples: Sequence[Example], sounds_of: SoundsOf, plain: AcousticModel
) -> AcousticModel:
    """The plain model, which ignores breaks, gives the first alignment and the features."""
    alignment = Alignment(examples, (units.break_units(e.segments, sounds_of) for e in examples))
    alignment.realign(plain, alignment.projected(plain.projection))
    return _finished(alignment, plain.projection)


def _finished(alignment: Alignment, projection: Projection) -> AcousticModel:
    frames = alignment.projected(projection)
    alignment.realign(_tied(alignment, projection, frames, most=2), frames)
    return _tied(alignment, projection, frames, _MOST_COMPONENTS)


def _tied(alignment: Alignment, projection: Projection, frames: Frames, most: int) -> AcousticModel:
    labels = alignment.labels()
    tying = _tying(alignment.units, moments_by_label(frames, labels, len(alignment.units)))
    mixtures = _mixtures(frames, alignment.leaves(tying)[labels], len(tying), most)
    return AcousticModel(projection, tying, mixtures)


def _tying(heard: Sequence[Unit], moments: Moments) -> Tying:
    rows: dict[State, list[int]] = defaultdict(list)
    for row, unit in enumerate(heard):
        rows[unit.context.sound, unit.context.state].append(row)
    trees = {
        state: grow_tree(
            [heard[row].facts() for row in own],
            moments[own],
            most_leaves=_MOST_LEAVES,
            least_count=_LEAF_FRAMES,
            least_gain=_LEAF_GAIN,
        )
        for state, own in rows.items()
    }
    return Tying(trees)


def _mixtures(frames: Frames, leaves: Indices, count: int, most: int) -> Mixtures:
    moments = moments_by_label(frames, leaves, count)
    return grow_mixtures(moments, lambda m: m.accumulate(frames, leaves), _COMPONENT_FRAMES, most)


def _discriminants(alignment: Alignment, tying: Tying) -> Projection:
    leaves = alignment.by_example(alignment.leaves(tying)[alignment.labels()])
    pairs = zip(alignment.examples, leaves, strict=True)
    return Projection.fitted(
        total(scatter(widened(e.cepstra), own, len(tying)) for e, own in pairs)
    )


def _decorrelation(frames: Frames, leaves: Indices, count: int) -> Floats:
    """The transform under which diagonal Gaussians fit the leaves best (MLLT)."""
    size = frames.shape[1]
    groups = [frames[rows] for rows in rows_by_label(leaves, count) if len(rows)]
    scatters = np.array([(own := group - group.mean(axis=0)).T @ own for group in groups])
    counts = np.array([len(group) for group in groups]) + _SMOOTHING
    covariances = (scatters + _SMOOTHING * np.eye(size)) / counts[:, None, None]
    rows = np.eye(size)
    for _ in range(20):
        variances = ((rows @ covariances) * rows).sum(axis=2)
        weighted = np.tensordot((counts[:, None] / variances).T, covariances, 1) / counts.sum()
        for row, inverse in enumerate(np.linalg.inv(weighted)):
            cofactor = np.linalg.inv(rows)[:, row]
            rows[row] = inverse @ cofactor / np.sqrt(cofactor @ inverse @ cofactor)
    return rows.T


def _graph(optional: NDArray[np.bool_]) -> Graph:
    """States in a line, of which the optional ones may be skipped."""
    count = len(optional)
    arcs = [(state, state - 1, 0.0) for state in range(1, count)]
    arcs += [(state + 1, state - 1, 0.0) for state in np.flatnonzero(optional).tolist()]
    return Graph.of(range(count), arcs, [(0, 0.0)], [(count - 1, 0.0)])


def _only(mixtures: Mixtures, states: Indices) -> Mixtures:
    kept = np.isin(mixtures.state, states)
    owners = np.searchsorted(states, mixtures.state[kept]).astype(np.int32)
    return Mixtures(owners, mixtures.weight[kept], mixtures.mean[kept], mixtures.variance[kept])
