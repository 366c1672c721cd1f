"""Segmentation by a word list alone. The CRF takes its result as a feature."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate, compress, count, pairwise
from operator import add

from tonemill.annotators.text.vocabulary import LISTED_ONLY

LONGEST_WORD = 6
_WORD_COST = 13
"""About the negative log probability of the rarest word. Each level of standing takes off 1."""

Matches = list[list[tuple[int, str]]]
"""At each character, the size and standing of every word that begins there, shortest first."""


def find_words(key: str, standings: Mapping[str, str]) -> Matches:
    """Any single character counts as a word."""
    find = standings.get
    matches = [[(1, find(character, LISTED_ONLY))] for character in key]
    strings = list(key)
    for size in range(2, min(len(key), LONGEST_WORD) + 1):
        strings = list(map(add, strings, key[size - 1 :]))
        for start in compress(count(), map(find, strings)):
            matches[start].append((size, standings[strings[start]]))
    return matches


def likeliest_sizes(matches: Matches) -> list[int]:
    """The sizes of the words on the best path: few words, and common ones."""
    costs = [0] * (len(matches) + 1)
    first_sizes = [1] * len(matches)
    for start in reversed(range(len(matches))):
        lowest = None
        for size, found in matches[start]:
            cost = costs[start + size] + _WORD_COST - int(found[-1])
            if lowest is None or cost <= lowest:
                lowest = costs[start] = cost
                first_sizes[start] = size
    sizes, start = [], 0
    while start < len(matches):
        sizes.append(first_sizes[start])
        start += sizes[-1]
    return sizes


def spans(sizes: Iterable[int]) -> list[tuple[int, int]]:
    return list(pairwise(accumulate(sizes, initial=0)))


def cut(key: str, sizes: Sequence[int]) -> list[str]:
    return [key[start:stop] for start, stop in spans(sizes)]
