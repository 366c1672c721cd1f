"""Gaussians tied by decision trees over full-context labels."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from tonemill.annotators.alignment.gaussians import (
    Moments,
    mean_and_variance,
    pooled_variance,
    sum_by_label,
)
from tonemill.annotators.alignment.tree import Tree, grow_tree
from tonemill.annotators.context_labels import Context
from tonemill.annotators.context_questions import questions
from tonemill.schemas.arrays import Floats

Facts = frozenset[str]

_MOST_LEAVES = 1000
_SMOOTHING = 5.0  # A variance is drawn to the pooled one as by so many more frames.


class Questions:
    """The `hts` export's questions, less those about breaks, which only a recording answers."""

    def __init__(self, lang: str, phones: Iterable[str]) -> None:
        self._holding: dict[tuple[str, object], list[str]] = defaultdict(list)
        for question in questions([lang], phones):
            if not question.field.startswith("break_"):
                for value in question.values:
                    self._holding[question.field, value].append(question.name)

    def facts(self, context: Context) -> Facts:
        """The names of the questions that it answers with yes."""
        answers = zip(Context._fields, context, strict=True)
        return frozenset(name for answer in answers for name in self._holding.get(answer, ()))


class TreeSettings(NamedTuple):
    """How a stream's trees are grown."""

    penalty: float
    """The weight of the minimum description length criterion."""
    least_count: int
    trees: int = 1
    """Several each learn from half of the phones, and their Gaussians are averaged."""
    judged: int | None = None
    """How many of the first dimensions decide the splits. None is all."""


class Leaves(NamedTuple):
    tree: Tree
    means: Floats
    variances: Floats


@dataclass(frozen=True)
class Tied:
    """A Gaussian for any context, seen or not."""

    forest: list[Leaves]

    @classmethod
    def train(cls, contexts: Sequence[Facts], moments: Moments, settings: TreeSettings) -> Self:
        seen = np.flatnonzero(moments[:, 0])
        random = np.random.default_rng(0)
        size = len(seen) if settings.trees == 1 else -(-len(seen) // 2)
        samples = (np.sort(random.permutation(seen)[:size]) for _ in range(settings.trees))
        return cls([_grown([contexts[i] for i in own], moments[own], settings) for own in samples])

    def gaussian(self, context: Facts) -> Floats:
        """A row of means, and a row of variances."""
        found = ((own, own.tree.leaf(context)) for own in self.forest)
        return np.asarray(np.mean([(own.means[i], own.variances[i]) for own, i in found], axis=0))


def _grown(contexts: Sequence[Facts], moments: Moments, settings: TreeSettings) -> Leaves:
    dimensions = moments.shape[1] // 2
    judged = 1 + np.arange(settings.judged or dimensions)
    tree = grow_tree(
        contexts,
        moments[:, [0, *judged, *judged + dimensions]],
        most_leaves=_MOST_LEAVES,
        least_count=settings.least_count,
        least_gain=settings.penalty * len(judged) * np.log(moments[:, 0].sum() + 1),
    )
    leaves = np.array([tree.leaf(context) for context in contexts], np.int32)
    tied = sum_by_label(moments, leaves, tree.leaves)
    counts, (means, variances) = tied[:, :1], mean_and_variance(tied)
    smoothed = (counts * variances + _SMOOTHING * pooled_variance(tied)) / (counts + _SMOOTHING)
    return Leaves(tree, means, smoothed)
