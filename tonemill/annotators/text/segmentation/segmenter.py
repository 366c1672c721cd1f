"""The CRF segmenter. It gives each character one of six labels: S, or B1 B2 B3 M E in a word."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from itertools import repeat
from operator import add
from typing import Protocol

from tonemill.annotators.text.characters import character_class
from tonemill.annotators.text.crf import Crf, CrfWeights, Features
from tonemill.annotators.text.segmentation.dictionary import Matches, find_words, likeliest_sizes
from tonemill.annotators.text.segmentation.viterbi import LABELS, best_starts

BASE_LABEL = "x"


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
        self._standings = standings
        self._tags = tags
        self._base = base

    def starts(self, key: str) -> list[bool]:
        features = character_features(key, self._standings, self._tags, self._base)
        scores = list(map(self._crf.scores, map(self._crf.weigh, features)))
        return best_starts(scores, self._crf.transitions)


def sizes_of(starts: Sequence[bool]) -> list[int]:
    sizes: list[int] = []
    for starts_word in starts:
        if starts_word or not sizes:
            sizes.append(1)
        else:
            sizes[-1] += 1
    return sizes


def labels_of(sizes: Iterable[int]) -> list[str]:
    return [label for size in sizes for label in _word_labels(size)]


@cache
def _word_labels(size: int) -> tuple[str, ...]:
    return ("S",) if size == 1 else (*("B1", "B2", "B3")[: size - 1], *"M" * (size - 4), "E")


def character_features(
    key: str, standings: Mapping[str, str], tags: Mapping[str, str], base: Segmenter | None = None
) -> Features:
    matches = find_words(key, standings)
    path = ["^", *labels_of(likeliest_sizes(matches)), "$"]
    beginning, ending, covering = _longest_words(matches)
    text = list(f"^^{key}$$")
    radicals = ["^", *map(character_class, key), "$"]
    alone = ["^", *[tags.get(character, "")[:2] for character in key], "$"]
    pairs = ["", *map(standings.get, map(add, key, key[1:]), repeat("")), ""]
    features = []
    for i, here in enumerate(key):
        second_last, last, _, following, second_next = text[i : i + 5]
        item = [
            f"a{here}",
            f"b{last}",
            f"c{following}",
            f"d{last}{here}",
            f"e{here}{following}",
            f"f{last}{following}",
            f"g{radicals[i]}{radicals[i + 1]}",
            f"h{radicals[i + 1]}{radicals[i + 2]}",
            f"i{path[i]}{path[i + 1]}{path[i + 2]}",
            f"j{here}{path[i + 1]}",
            f"k{beginning[i]}",
            f"l{ending[i]}",
            f"m{covering[i]}",
            f"n{pairs[i][:-1]}",
            f"o{pairs[i + 1][:-1]}",
            f"p{pairs[i][-1:]} {pairs[i + 1][-1:]}",
            f"q{alone[i]} {alone[i + 1]}{path[i + 1]}",
            f"r{alone[i + 1]} {alone[i + 2]}{path[i + 1]}",
            f"s{matches[i][0][1][-1]}{path[i + 1]}",
            f"t{here}{alone[i]}{path[i]}",
            f"u{here}{alone[i + 2]}{path[i + 2]}",
        ]
        if here in (second_last, last, following, second_next):
            same = (second_last, last, following, second_next)
            item.append(f"v{[other == here for other in same]}")
        if here + following in key[:i]:
            item.append("w")
        features.append(item)
    if base:
        for item, here, label in zip(
            features, key, labels_of(sizes_of(base.starts(key))), strict=True
        ):
            item += [BASE_LABEL + label, f"y{label}{here}"]
    return features


def _longest_words(matches: Matches) -> tuple[list[str], list[str], list[str]]:
    """The longest word of 3 or more that begins at, ends at and runs through each character."""
    beginning = [""] * len(matches)
    ending, covering = beginning[:], beginning[:]
    for start, found in enumerate(matches):
        for size, standing in found[1:]:
            if size > 2:
                name = f"{size}{standing[:-1]}"
                beginning[start] = name
                ending[start + size - 1] = ending[start + size - 1] or name
                for offset in range(1, size - 1):
                    covering[start + offset] = max(covering[start + offset], name)
    return beginning, ending, covering
