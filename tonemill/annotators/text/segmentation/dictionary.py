"""Segmentation by a word list alone. The CRF takes its result as a feature."""

from collections.abc import Mapping
from itertools import compress, count, repeat
from operator import add

from msgspec import Struct

from tonemill.annotators.text.segmentation.words import cut, spans
from tonemill.annotators.text.vocabulary import LISTED_ONLY

LONGEST_WORD = 6
_COSTS = {str(level): 13 - level for level in range(10)}
"""About a word's negative log probability, by the digit that ends its standing."""


class Matches(Struct, frozen=True, gc=False):
    """The standings of the words that begin at each character."""

    singles: list[str]
    """Any character counts as a word."""
    pairs: list[str]
    """Empty where a character and the next make no word."""
    longer: dict[int, list[tuple[int, str]]]
    """With their sizes, shortest first."""


class WordList:
    def __init__(self, standings: Mapping[str, str]) -> None:
        self._standing = standings.get
        self._begins_longer = {word[:2] for word in standings if len(word) > 2}.__contains__

    def find(self, key: str) -> Matches:
        standing, characters = self._standing, list(key)
        pairs = list(map(add, characters, characters[1:]))
        longer: dict[int, list[tuple[int, str]]] = {}
        for start in compress(count(), map(self._begins_longer, pairs)):
            for size in range(3, min(len(key) - start, LONGEST_WORD) + 1):
                if found := standing(key[start : start + size]):
                    longer.setdefault(start, []).append((size, found))
        singles = list(map(standing, characters, repeat(LISTED_ONLY)))
        return Matches(singles, [*map(standing, pairs, repeat("")), ""][: len(key)], longer)

    def segment(self, key: str) -> list[str]:
        return cut(key, spans(likeliest_sizes(self.find(key))))


def likeliest_sizes(matches: Matches) -> list[int]:
    """The sizes of the words on the best path: few words, and common ones."""
    singles, pairs, longer = matches.singles, matches.pairs, matches.longer
    end = len(singles)
    costs, first_sizes = [0] * (end + 1), [1] * end
    for start in reversed(range(end)):
        lowest = costs[start + 1] + _COSTS[singles[start][-1]]
        if pairs[start] and (cost := costs[start + 2] + _COSTS[pairs[start][-1]]) <= lowest:
            lowest, first_sizes[start] = cost, 2
        for size, standing in longer.get(start, ()):
            if (cost := costs[start + size] + _COSTS[standing[-1]]) <= lowest:
                lowest, first_sizes[start] = cost, size
        costs[start] = lowest
    sizes, start = [], 0
    while start < end:
        sizes.append(first_sizes[start])
        start += sizes[-1]
    return sizes
