"""The CRF segmenter, which gives each character one of six labels."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from itertools import repeat

from tonemill.annotators.text.crf.model import Crf, CrfWeights
from tonemill.annotators.text.segmentation.features import TEMPLATES, CharacterFeatures
from tonemill.annotators.text.segmentation.viterbi import best_starts
from tonemill.annotators.text.segmentation.words import LABELS, spans


class Segmenter(ABC):
    @abstractmethod
    def starts_all(self, keys: Sequence[str]) -> list[list[bool]]:
        """For each character of each clause, whether a word begins there."""

    def starts(self, key: str) -> list[bool]:
        return self.starts_all([key])[0]


class CrfSegmenter(Segmenter):
    """With a `base`, the CRF corrects that segmenter, whose labels are among its features."""

    def __init__(
        self,
        weights: CrfWeights,
        standings: Mapping[str, str],
        tags: Mapping[str, str],
        base: Segmenter | None = None,
    ) -> None:
        self._crf = Crf(weights, LABELS, TEMPLATES)
        self._features = CharacterFeatures(standings, tags)
        self._base = base

    def starts_all(self, keys: Sequence[str]) -> list[list[bool]]:
        if not keys:
            return []
        base_starts = self._base.starts_all(keys) if self._base else repeat(())
        scores = self._crf.scores(list(map(self._features.items, keys, base_starts))).tolist()
        transitions = self._crf.transitions
        return [best_starts(scores[a:b], transitions) for a, b in spans(map(len, keys))]
