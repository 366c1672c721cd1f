"""Remembering a result for each word, in memory that no length of input can grow."""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

Result = TypeVar("Result")

_MOST_WORDS = 20_000
_LONGEST_KEPT = 8
"""A longer string hardly comes again, and its result may be of any size."""


class WordCache(dict[str, Result]):
    """Keeps short words only, and starts afresh when it is full."""

    def keep(self, word: str, result: Result) -> Result:
        if len(word) <= _LONGEST_KEPT:
            if len(self) >= _MOST_WORDS:
                self.clear()
            self[word] = result
        return result

    def of_all(
        self, words: Sequence[str], compute: Callable[[list[str]], Iterable[Result]]
    ) -> list[Result]:
        """The new words are computed in one call."""
        distinct = dict.fromkeys(words)
        found = {word: kept for word in distinct if (kept := self.get(word)) is not None}
        if new := [word for word in distinct if word not in found]:
            found.update(zip(new, map(self.keep, new, compute(new)), strict=True))
        return list(map(found.__getitem__, words))


class _SelfFilling(WordCache[Result]):
    def __init__(self, compute: Callable[[str], Result]) -> None:
        self._compute = compute

    def __missing__(self, word: str) -> Result:
        return self.keep(word, self._compute(word))


def word_cache(compute: Callable[[str], Result]) -> Callable[[str], Result]:
    return _SelfFilling(compute).__getitem__
