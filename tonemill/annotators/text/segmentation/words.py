"""Ways to say where the words of a clause are: their starts, sizes, spans and labels."""

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import accumulate, chain, compress, count, pairwise

LABELS = ("S", "B1", "B2", "B3", "M", "E")
"""A word of one character, or the first three, the middle ones and the last of a longer word."""

Span = tuple[int, int]


def spans(sizes: Iterable[int]) -> list[Span]:
    return list(pairwise(accumulate(sizes, initial=0)))


def spans_at(starts: Sequence[bool | None]) -> list[Span]:
    """`starts` says whether a word begins at each character. One always begins at the first."""
    return list(pairwise([0, *compress(count(1), starts[1:]), len(starts)])) if starts else []


def cut(key: str, places: Iterable[Span]) -> list[str]:
    return [key[start:stop] for start, stop in places]


def labels_of(sizes: Iterable[int]) -> list[str]:
    return list(chain.from_iterable(map(_word_labels, sizes)))


@cache
def _word_labels(size: int) -> tuple[str, ...]:
    return ("S",) if size == 1 else (*("B1", "B2", "B3")[: size - 1], *"M" * (size - 4), "E")
