"""Remembering a result for each word, in memory that no length of input can grow."""

from collections.abc import Callable
from typing import TypeVar

Result = TypeVar("Result")

_MOST_WORDS = 50_000
_LONGEST_KEPT = 8
"""A longer string hardly comes again, and its result may be of any size."""


class _WordCache(dict[str, Result]):
    def __init__(self, compute: Callable[[str], Result]) -> None:
        self._compute = compute

    def __missing__(self, word: str) -> Result:
        result = self._compute(word)
        if len(word) <= _LONGEST_KEPT:
            if len(self) >= _MOST_WORDS:
                self.clear()
            self[word] = result
        return result


def word_cache(compute: Callable[[str], Result]) -> Callable[[str], Result]:
    """Keeps short words only, and starts afresh when it is full."""
    return _WordCache(compute).__getitem__
