"""The CRF tagger."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Protocol

from tonemill.annotators.text.characters import NUMERALS, character_class
from tonemill.annotators.text.crf import UNIT, Crf, CrfWeights, Features
from tonemill.annotators.text.tags import TAGS
from tonemill.annotators.text.vocabulary import Vocabulary, affixes

Allowed = Mapping[int, Sequence[str]]
"""The only tags that some of the words may have, by index."""

BASE_TAG = "X"
_CACHED_WORDS = 20_000
_LABELS = sorted(TAGS)
_LANES = {label: lane for lane, label in enumerate(_LABELS)}
_SURNAME = "姓"
_LONG_CLAUSE = 10  # A sign of formal prose, where more verbs serve as nouns.
_BEAM = 4 * UNIT

_Path = tuple[int, tuple[int, ...]]


class Tagger(Protocol):
    def tag(self, words: Sequence[str], allowed: Allowed) -> list[str]: ...


class WordFeatures:
    """With a `base`, that tagger's tags are among the features."""

    def __init__(self, vocabulary: Vocabulary, base: Tagger | None = None) -> None:
        self._tags = vocabulary.tags
        self._hints = vocabulary.hints
        self._base = base
        self._likely = lru_cache(_CACHED_WORDS)(self._likeliest_tag)

    def __call__(self, words: Sequence[str], allowed: Allowed) -> Features:
        pairs = zip(words, self.of_contexts(words, allowed), strict=True)
        return [[*self.of_word(word), *context] for word, context in pairs]

    def of_contexts(self, words: Sequence[str], allowed: Allowed) -> Features:
        text = ["^", "^", *words, "$", "$"]
        likely = ["^", *map(self._likely, words), "$", "$"]
        is_long = len(words) >= _LONG_CLAUSE
        features = []
        for i, word in enumerate(words):
            last, following = text[i + 1], text[i + 3]
            tag_before, tag, tag_after = likely[i : i + 3]
            class_before, class_after = tag_before[:2], tag_after[:2]
            features.append(
                [
                    f"A{last}",
                    f"B{following}",
                    f"C{text[i]}",
                    f"D{text[i + 4]}",
                    f"E{last} {word}",
                    f"F{word} {following}",
                    f"G{tag_before}",
                    f"H{tag_after}",
                    f"I{class_after} {likely[i + 3][:2]}",
                    f"J{word} {class_after}",
                    f"K{class_before} {word}",
                    f"L{tag} {class_after}",
                    f"M{class_before} {tag}",
                    f"N{last[-1]}",
                    f"O{following[-1]}",
                    f"P{class_before} {tag[:1]} {class_after}",
                    f"Q{is_long}{tag}",
                ]
            )
        if self._base:
            for item, word, tag in zip(
                features, words, self._base.tag(words, allowed), strict=True
            ):
                item += [BASE_TAG + tag, f"Y{tag} {word}"]
        return features

    def of_word(self, word: str) -> list[str]:
        """The features that a word has in any context."""
        tags, hints = self._tags.get(word, "").split(), self._hints.get(word, "").split()
        size = min(len(word), 5)
        own = [f"a{word}", f"b{size}{bool(tags)}", f"c{' '.join(tags[:2])}"]
        own += [f"d{tag}" for tag in tags] + [f"e{hint}" for hint in hints]
        if size > 1:
            first, last = word[0], word[-1]
            own += [
                f"f{first}",
                f"g{last}",
                f"h{size}{first}",
                f"i{size}{last}",
                f"j{self._likely(first)}",
                f"k{self._likely(last)}",
                f"l{size}{self._likely(first)[:2]} {self._likely(last)[:2]}",
                f"m{_shape(word)}",
            ]
        if size > 2:
            own += [f"n{word[-2:]}", f"o{self._likely(word[:2])}", f"p{self._likely(word[-2:])}"]
        if not tags:
            own += [f"q{character_class(word[0])}", f"r{character_class(word[-1])}"]
            own += [f"s{character}" for character in word[:5]]
            own += self._of_new_word(word) if size > 1 else []
        return own

    def _of_new_word(self, word: str) -> list[str]:
        begun, ended = (self._hints.get(affix, " ") for affix in affixes(word))
        as_begun, as_ended = begun.partition(" ")[0], ended.partition(" ")[0]
        return [
            f"t{begun}",
            f"u{ended}",
            f"v{as_begun} {as_ended}",
            f"w{min(len(word), 4)}{_SURNAME in self._hints.get(word[0], '')}",
            f"x{self._likely(word)} {as_ended}",
            *(f"y{hint}" for hint in self._hints.get(word[-2:], "").split() if len(word) > 2),
        ]

    def _likeliest_tag(self, word: str) -> str:
        return (self._tags.get(word) or self._hints.get(word, "")).partition(" ")[0]


def _shape(word: str) -> str:
    """Numerals and repeated characters: 洗洗湯湯 is 0022, and 三十歲 is nn2."""
    return "".join("n" if c in NUMERALS else str(word.index(c)) for c in word[:4])


class CrfTagger:
    def __init__(self, weights: CrfWeights, features: WordFeatures) -> None:
        self._crf = crf = Crf(weights, _LABELS)
        self._features = features
        self._learned = [lane for lane, label in enumerate(_LABELS) if label in weights.states]
        self._weigh_word = lru_cache(_CACHED_WORDS)(lambda word: crf.weigh(features.of_word(word)))

    def tag(self, words: Sequence[str], allowed: Allowed) -> list[str]:
        """Viterbi over the tags that come near each word's best."""
        crf = self._crf
        paths: list[_Path] = []
        for index, context in enumerate(self._features.of_contexts(words, allowed)):
            scores = crf.scores(self._weigh_word(words[index]) + crf.weigh(context))
            if index in allowed:
                lanes = [_LANES[tag] for tag in allowed[index]]
            else:
                lowest = max(scores) - _BEAM
                lanes = [lane for lane in self._learned if scores[lane] > lowest] or self._learned
            paths = [_extended(paths, lane, scores[lane], crf.transitions) for lane in lanes]
        return [_LABELS[lane] for lane in max(paths)[1]] if paths else []


def _extended(paths: list[_Path], lane: int, score: int, transitions: list[list[int]]) -> _Path:
    best: _Path | None = None
    for total, lanes in paths:
        path = total + transitions[lanes[-1]][lane], lanes
        if best is None or path > best:
            best = path
    total, lanes = best or (0, ())
    return total + score, (*lanes, lane)
