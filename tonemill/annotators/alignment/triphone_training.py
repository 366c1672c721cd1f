"""Training the context-dependent model on traces, as rounds of map and reduce."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from tonemill.annotators.alignment.batches import MOST_BATCHES, Mapper, Traced
from tonemill.annotators.alignment.features import STEP, Frames
from tonemill.annotators.alignment.gaussians import (
    Mixtures,
    Moments,
    grow_mixtures,
    moments_by_label,
    sum_by_label,
    total,
)
from tonemill.annotators.alignment.monophones import Monophones
from tonemill.annotators.alignment.network import Context
from tonemill.annotators.alignment.parcel import Parcel
from tonemill.annotators.alignment.projection import Projection, scatter
from tonemill.annotators.alignment.search import Indices
from tonemill.annotators.alignment.sounds import UNKNOWN
from tonemill.annotators.alignment.tree import grow_tree
from tonemill.annotators.alignment.triphones import Triphones, clusters_of, facts_of
from tonemill.schemas.arrays import Floats

_MOST_LEAVES = 1000
_LEAF_FRAMES = 60  # At least.
_LEAF_GAIN = 250.0  # Less log likelihood than this, a split may gain by chance.
_COMPONENT_FRAMES = 80  # At least.
_MOST_COMPONENTS = 8


_Inputs = Parcel[tuple[Traced, Monophones, Projection]]
"""All that fixes the frames of a batch and their contexts, so that a process can keep them."""


class _Examples(NamedTuple):
    frames: Frames
    contexts: list[Context]
    labels: Indices
    """The place in `contexts` of each frame."""


def train_triphones(traced: Sequence[Traced], coarse: Monophones, run: Mapper) -> Triphones:
    """The tree and the mixtures grow only as far as the data fills them."""
    projection = Projection.fitted(total(run(_scatter, traced, coarse, label="projecting")))
    parcels = [Parcel((one, coarse, projection)) for one in traced]
    by_context = _merged(run(_context_moments, parcels, label="tying states"))
    clusters = clusters_of(coarse)
    facts = [facts_of(context, clusters) for context in by_context]
    moments = np.array(list(by_context.values()))
    tree = grow_tree(
        facts, moments, most_leaves=_MOST_LEAVES, least_count=_LEAF_FRAMES, least_gain=_LEAF_GAIN
    )
    leaves = np.array([tree.leaf(own) for own in facts], np.int32)
    leaf_of = dict(zip(by_context, leaves.tolist(), strict=True))
    tasks = [
        (inputs, np.array([leaf_of[c] for c in _contexts(one)], np.int32))
        for inputs, one in zip(parcels, traced, strict=True)
    ]
    moments = sum_by_label(moments, leaves, tree.leaves)

    def accumulate(mixtures: Mixtures) -> Moments:
        return total(run(_component_moments, tasks, mixtures, label="growing mixtures"))

    mixtures = grow_mixtures(moments, accumulate, _COMPONENT_FRAMES, _MOST_COMPONENTS)
    return Triphones(projection, clusters, tree, mixtures, float(moments[:, 0].sum()) * STEP)


def _scatter(traced: Traced, coarse: Monophones) -> Floats:
    pairs = zip(traced.batch.heard().fine, traced.traces, strict=True)
    count = len(coarse.states)
    return total(scatter(fine, t.by_frame(coarse.column), count) for fine, t in pairs if t)


def _contexts(traced: Traced) -> list[Context]:
    contexts = (context for trace in traced.traces if trace for context in trace.contexts())
    return [context for context in dict.fromkeys(contexts) if context.sound != UNKNOWN]


@lru_cache(maxsize=MOST_BATCHES)
def _examples(inputs: _Inputs) -> _Examples:
    traced, coarse, projection = inputs.contents
    traces, contexts = traced.traces, _contexts(traced)
    place = {context: number for number, context in enumerate(contexts)}
    adapted = traced.batch.heard().adapted(traces, coarse, projection)
    frames = np.vstack([own for own, trace in zip(adapted, traces, strict=True) if trace])
    labels = np.concatenate([t.by_frame(lambda c: place.get(c, -1)) for t in traces if t])
    return _Examples(frames[labels >= 0], contexts, labels[labels >= 0])


def _context_moments(inputs: _Inputs) -> dict[Context, Moments]:
    frames, contexts, labels = _examples(inputs)
    return dict(zip(contexts, moments_by_label(frames, labels, len(contexts)), strict=True))


def _merged(parts: Iterable[dict[Context, Moments]]) -> dict[Context, Moments]:
    merged: dict[Context, Moments] = {}
    for part in parts:
        for context, moments in part.items():
            merged[context] = merged.get(context, 0.0) + moments
    return merged


def _component_moments(task: tuple[_Inputs, Indices], mixtures: Mixtures) -> Moments:
    inputs, leaves = task
    frames, _, labels = _examples(inputs)
    return mixtures.accumulate(frames, leaves[labels])
