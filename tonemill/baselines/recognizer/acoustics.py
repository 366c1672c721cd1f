"""The acoustic model: the aligner's features and mixtures, with a tree for each state."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

import numpy as np

from tonemill.annotators.alignment import voices
from tonemill.annotators.alignment.features import Frames, shifted
from tonemill.annotators.alignment.gaussians import Mixtures
from tonemill.annotators.alignment.monophones import State
from tonemill.annotators.alignment.projection import Projection
from tonemill.annotators.alignment.search import Scores
from tonemill.annotators.alignment.sounds import PAUSE, Sound
from tonemill.annotators.alignment.tree import Tree
from tonemill.baselines.recognizer.units import Unit


@dataclass(frozen=True)
class Tying:
    """Numbers the leaves of all trees. No two sounds share a leaf, however rare they are."""

    trees: Mapping[State, Tree]

    def __len__(self) -> int:
        return sum(tree.leaves for tree in self.trees.values())

    @cached_property
    def sounds(self) -> frozenset[Sound]:
        return frozenset(sound for sound, _ in self.trees)

    def leaf(self, unit: Unit) -> int:
        """The pause of a break class that has no model is plain silence."""
        sound, state, *_ = unit.context
        root = (sound, state) if (sound, state) in self.trees else (PAUSE, state)
        tree = self.trees[root]
        return self._firsts[root] + (tree.leaf(unit.facts()) if tree.splits else 0)

    @cached_property
    def _firsts(self) -> dict[State, int]:
        sizes = (tree.leaves for tree in self.trees.values())
        return dict(zip(self.trees, accumulate(sizes, initial=0), strict=False))


@dataclass(frozen=True)
class AcousticModel:
    projection: Projection
    tying: Tying
    mixtures: Mixtures
    """One for each leaf."""

    def scores(self, frames: Frames) -> Scores:
        """The log likelihood of each projected frame in each leaf, less that of its best leaf."""
        scores = self.mixtures.scores(frames)
        return np.ascontiguousarray(scores - scores.max(axis=1, keepdims=True))


def widened(cepstra: Frames) -> Frames:
    """Two copies, 90 ms apart, so that a `Projection` spans twice the time of the aligner's.

    A whole glide or coda then lies in view, which blurs boundaries but tells finals apart.
    """
    return np.hstack([shifted(cepstra, -8), shifted(cepstra, 10)])


def centred(analysed: Sequence[Frames], speakers: Sequence[str], centre: Frames) -> list[Frames]:
    """Cepstra without their mean over speech, which belongs to the voice and the microphone."""
    means = voices.speech_means(analysed, speakers, centre)
    return [frames - mean for frames, mean in zip(analysed, means, strict=True)]
