"""The CRF tagger."""

from collections.abc import Mapping, Sequence
from typing import Protocol

from tonemill.annotators.text.crf import UNIT, Crf, CrfWeights
from tonemill.annotators.text.tagging.features import WordFeatures
from tonemill.annotators.text.tags import TAGS
from tonemill.annotators.text.vocabulary import Vocabulary
from tonemill.annotators.text.word_cache import word_cache

Allowed = Mapping[int, Sequence[str]]
"""The only tags that some of the words may have, by index."""

_LABELS = sorted(TAGS)
_LANES = {label: lane for lane, label in enumerate(_LABELS)}
_NOUN = _LANES["Na"]
_BEAM = 4 * UNIT

_Path = tuple[int, tuple[int, ...]]


class Tagger(Protocol):
    def tag(self, words: Sequence[str], allowed: Allowed) -> list[str]: ...


class CrfTagger:
    """With a `base`, the CRF corrects that tagger, whose tags are among its features."""

    def __init__(
        self, weights: CrfWeights, vocabulary: Vocabulary, base: Tagger | None = None
    ) -> None:
        self._crf = crf = Crf(weights, _LABELS)
        self._features = features = WordFeatures(vocabulary)
        self._weigh_word = word_cache(lambda word: crf.weigh(features.of_word(word)))
        self._learned = frozenset(_LANES[label] for label in weights.states if label in _LANES)
        self._base = base

    def tag(self, words: Sequence[str], allowed: Allowed) -> list[str]:
        """Viterbi over the tags that come near each word's best."""
        crf, likely_tag = self._crf, self._features.likely_tag
        base_tags = self._base.tag(words, allowed) if self._base else ()
        paths: list[_Path] = []
        for index, context in enumerate(self._features.of_contexts(words, base_tags)):
            weighed = self._weigh_word(words[index]) + crf.weigh(context)
            if index in allowed:
                every = crf.scores(weighed)
                scores = {_LANES[tag]: every[_LANES[tag]] for tag in allowed[index]}
            else:
                scores = crf.near_best(weighed, _BEAM, _LANES.get(likely_tag(words[index]), _NOUN))
                if not self._learned.issuperset(scores):
                    every = crf.scores(weighed)
                    lanes = self._learned.intersection(scores) or self._learned
                    scores = {lane: every[lane] for lane in lanes}
            paths = _extended(paths, scores, crf.transitions)
        return [_LABELS[lane] for lane in max(paths)[1]] if paths else []


def _extended(
    paths: list[_Path], scores: dict[int, int], transitions: list[list[int]]
) -> list[_Path]:
    """The best way to reach each lane of the next word."""
    extended = []
    for lane, score in scores.items():
        best: _Path | None = None
        for total, lanes in paths:
            path = total + transitions[lanes[-1]][lane], lanes
            if best is None or path > best:
                best = path
        total, lanes = best or (0, ())
        extended.append((total + score, (*lanes, lane)))
    return extended
