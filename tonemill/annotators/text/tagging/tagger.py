"""The CRF tagger."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, islice, repeat

import numpy as np
from numpy.typing import NDArray

from tonemill.annotators.text.crf.model import UNIT, Crf, CrfWeights, Scores
from tonemill.annotators.text.tagging.features import TEMPLATES, WordFeatures
from tonemill.annotators.text.tags import TAGS
from tonemill.annotators.text.vocabulary import Vocabulary
from tonemill.annotators.text.word_cache import WordCache

Clauses = Sequence[Sequence[str]]
Allowed = Mapping[int, Sequence[str]]
"""The only tags that some of a clause's words may have, by index."""

_LABELS = sorted(TAGS)
_COLUMNS = {label: column for column, label in enumerate(_LABELS)}
_BEAM = 4 * UNIT

_Path = tuple[int, tuple[int, ...]]
"""A score, and the column of each word's tag so far."""


class Tagger(ABC):
    @abstractmethod
    def tag_all(self, clauses: Clauses, allowed: Sequence[Allowed]) -> list[list[str]]:
        """The tag of each word of each clause."""

    def tag(self, words: Sequence[str]) -> list[str]:
        return self.tag_all([words], [{}])[0]


class CrfTagger(Tagger):
    """With a `base`, the CRF corrects that tagger, whose tags are among its features."""

    def __init__(
        self, weights: CrfWeights, vocabulary: Vocabulary, base: Tagger | None = None
    ) -> None:
        self._crf = Crf(weights, _LABELS, TEMPLATES)
        self._features = WordFeatures(vocabulary)
        self._learned = np.array([label in weights.states for label in _LABELS])
        self._word_scores = WordCache[Scores]()
        self._base = base

    def tag_all(self, clauses: Clauses, allowed: Sequence[Allowed]) -> list[list[str]]:
        """Viterbi over the tags that come near each word's best."""
        base_tags = self._base.tag_all(clauses, allowed) if self._base else repeat(())
        scores = self._crf.scores(list(map(self._features.in_context, clauses, base_tags)))
        if words := list(chain.from_iterable(clauses)):
            scores += np.array(self._word_scores.of_all(words, self._weigh_words))
        tried = self._worth_trying(scores, clauses, allowed)
        pairs = zip(tried.nonzero()[1].tolist(), scores[tried].tolist(), strict=True)
        choices = (islice(pairs, count) for count in tried.sum(axis=1).tolist())
        return [_best_tags(islice(choices, len(c)), self._crf.transitions) for c in clauses]

    def _weigh_words(self, words: list[str]) -> Scores:
        return self._crf.weigh(list(map(self._features.of_word, words)))

    def _worth_trying(
        self, scores: Scores, clauses: Clauses, allowed: Sequence[Allowed]
    ) -> NDArray[np.bool_]:
        tried: NDArray[np.bool_] = scores > scores.max(axis=1, keepdims=True) - _BEAM
        tried &= self._learned
        tried[~tried.any(axis=1)] = self._learned
        first = 0
        for words, by_index in zip(clauses, allowed, strict=True):
            for index, tags in by_index.items():
                tried[first + index] = False
                for tag in tags:
                    tried[first + index, _COLUMNS[tag]] = True
            first += len(words)
        return tried


def _best_tags(
    choices: Iterable[Iterable[tuple[int, int]]], transitions: list[list[int]]
) -> list[str]:
    """`choices` has, for each word, the column and score of each tag to try."""
    paths: list[_Path] = []
    for tried in choices:
        extended = []
        for column, score in tried:
            best: _Path | None = None
            for total, columns in paths:
                path = total + transitions[columns[-1]][column], columns
                if best is None or path > best:
                    best = path
            total, columns = best or (0, ())
            extended.append((total + score, (*columns, column)))
        paths = extended
    return [_LABELS[column] for column in max(paths)[1]] if paths else []
