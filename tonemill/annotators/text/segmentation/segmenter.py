"""The CRF segmenter, which gives each character one of six labels."""

from collections.abc import Mapping
from typing import Protocol

from tonemill.annotators.text.crf import Crf, CrfWeights
from tonemill.annotators.text.segmentation.features import CharacterFeatures
from tonemill.annotators.text.segmentation.viterbi import best_starts
from tonemill.annotators.text.segmentation.words import LABELS


class Segmenter(Protocol):
    def starts(self, key: str) -> list[bool]:
        """For each character, whether a word begins there."""


class CrfSegmenter:
    """With a `base`, the CRF corrects that segmenter, whose labels are among its features."""

    def __init__(
        self,
        weights: CrfWeights,
        standings: Mapping[str, str],
        tags: Mapping[str, str],
        base: Segmenter | None = None,
    ) -> None:
        self._crf = Crf(weights, LABELS)
        self._features = CharacterFeatures(standings, tags)
        self._base = base

    def starts(self, key: str) -> list[bool]:
        features = self._features(key, self._base.starts(key) if self._base else ())
        scores = list(map(self._crf.scores, map(self._crf.weigh, features)))
        return best_starts(scores, self._crf.transitions)
