"""The context-dependent model: a Gaussian mixture for each leaf of a state-tying tree."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from scipy.cluster import hierarchy

from tonemill.annotators.alignment.features import Frames
from tonemill.annotators.alignment.gaussians import Mixtures
from tonemill.annotators.alignment.monophones import Monophones
from tonemill.annotators.alignment.network import Compiler, Context
from tonemill.annotators.alignment.projection import Projection
from tonemill.annotators.alignment.search import Scores
from tonemill.annotators.alignment.sounds import PAUSE, UNKNOWN, Sound, classes_of
from tonemill.annotators.alignment.tree import Tree

Clusters = Mapping[Sound, tuple[int, ...]]
"""For each sound that was trained, the groups of similar sounds that it is in."""

_CONTRAST = 52.0  # By how much a frame of studio speech prefers its own leaf to the median one.


@dataclass(frozen=True)
class Triphones:
    projection: Projection
    clusters: Clusters
    tree: Tree
    mixtures: Mixtures
    """One for each leaf."""
    seconds: float
    """How much audio it was trained on."""

    @property
    def filler_column(self) -> int:
        """The column after the leaves', which stands for any speech, unseen sounds included."""
        return self.tree.leaves

    def column(self, context: Context) -> int:
        return self._column(context)

    def fits(self, frames: Frames) -> Scores:
        """Each frame's log likelihood in each leaf less that in its best; `filler_column` is 0."""
        scores = self.mixtures.scores(frames)
        fits = np.zeros((len(scores), self.filler_column + 1), np.float32)
        fits[:, :-1] = (scores - scores.max(axis=1, keepdims=True)) * self._softening
        return fits

    @cached_property
    def _softening(self) -> np.float32:
        """Very even speech, such as a synthesizer's, gives Gaussians that overstate a misfit."""
        scores = self.mixtures.scores(self.mixtures.mean.astype(np.float32))
        contrast = float(np.median(scores.max(axis=1, keepdims=True) - scores))
        return np.float32(_CONTRAST / max(contrast, _CONTRAST))

    @cached_property
    def compile(self) -> Compiler:
        return Compiler(self.column)

    @cached_property
    def _column(self) -> Callable[[Context], int]:
        @cache
        def column(context: Context) -> int:
            if context.sound not in self.clusters:
                return self.filler_column
            return self.tree.leaf(facts_of(context, self.clusters))

        return column


def facts_of(context: Context, clusters: Clusters) -> set[str]:
    """What the tree may ask. A pause is the same in every context."""
    facts = {f"state={context.state}"}
    if context.state == context.sound.states - 1:
        facts.add("state=last")
    sides = {"self": context.sound, "left": context.left, "right": context.right}
    for side, sound in sides.items():
        if sound is not None and (side == "self" or context.sound != PAUSE):
            facts.update((f"{side}={sound.symbol}", f"{side}={sound.symbol}/{sound.role}"))
            facts.update(
                f"{side}:{name}" for name in (*classes_of(sound), *clusters.get(sound, ()))
            )
    return facts


def clusters_of(model: Monophones) -> Clusters:
    """Group the sounds by how alike they were heard, which needs no phonetic knowledge."""
    heard = (state for state, row in zip(model.states, model.moments, strict=True) if row[0] >= 1)
    sounds = sorted({PAUSE, *(sound for sound, _ in heard)} - {UNKNOWN})
    middles = [model.column_of(sound, sound.states // 2) for sound in sounds]
    points = (model.gaussians.mean / np.sqrt(model.gaussians.variance))[middles]
    groups = [{sound} for sound in sounds]
    if len(sounds) > 1:
        for one, other, *_ in hierarchy.linkage(points, "ward"):
            groups.append(groups[int(one)] | groups[int(other)])
    merged = groups[len(sounds) :]
    return {s: tuple(n for n, group in enumerate(merged) if s in group) for s in sounds}
