"""Cutting `etang` and `Tâioân` into syllables, and finding words by their letters alone."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple

from tonemill.lexicons.dictionaries.entry import Readings
from tonemill.lexicons.dictionaries.lexicon import Lexicon
from tonemill.lexicons.language import Language
from tonemill.lexicons.spelling.scheme import Reading
from tonemill.lexicons.spelling.written import take_apart

LONGEST_RUN = 40
_LONGEST_SYLLABLE = 9
_BEAM = 8
_EDGE = "#"  # Before and after each word.
_DISCOUNT = 0.8
_UNSEEN = 0.05  # The count of a legal syllable that no word has.


class Cut(NamedTuple):
    cost: float
    ends: tuple[int, ...] = ()
    letters: tuple[str, ...] = ()
    """Each syllable without its tone, spelled as in the tables."""
    syllables: tuple[Reading, ...] = ()


class TonelessWords:
    """The lexicon's words by their letters alone, and a bigram model of their syllables."""

    def __init__(self, lexicon: Lexicon, language: Language) -> None:
        self._lexicon = lexicon
        self._language = language

    def readings(self, syllables: Sequence[str]) -> Sequence[Readings]:
        """The readings of listed words that have these letters."""
        return [tuple(key.split()) for key in self._lexicon.toneless.get(" ".join(syllables), ())]

    def split(self, run: str) -> Cut | None:
        """The likeliest cut into syllables, and a listed word before any other."""
        if not 0 < len(run) <= LONGEST_RUN:
            return None
        beams: list[list[Cut]] = [[Cut(0.0)], *([] for _ in run)]
        for start in range(len(run)):
            best = sorted(beams[start])[:_BEAM]
            for end, syllable in self._syllables_from(run, start) if best else ():
                beams[end] += [self._extended(cut, end, syllable) for cut in best]
        return min(beams[-1], key=self._rank, default=None)

    def _extended(self, cut: Cut, end: int, read: Reading) -> Cut:
        letters = read.syllable.initial + read.syllable.final
        cost = cut.cost + self._cost(cut.letters[-1] if cut.letters else _EDGE, letters)
        return Cut(cost, (*cut.ends, end), (*cut.letters, letters), (*cut.syllables, read))

    def _rank(self, cut: Cut) -> tuple[bool, float]:
        return not self.readings(cut.letters), cut.cost + self._cost(cut.letters[-1], _EDGE)

    def _syllables_from(self, run: str, start: int) -> Iterator[tuple[int, Reading]]:
        for end in range(start + 1, min(start + _LONGEST_SYLLABLE, len(run)) + 1):
            if syllable := _read(run[start:end], self._language):
                yield end, syllable

    def _cost(self, previous: str, syllable: str) -> float:
        """Interpolated absolute discounting."""
        singles, pairs, followers, total = self._counts
        alone = (singles[syllable] or _UNSEEN) / total
        if not singles[previous]:
            return -math.log(alone)
        seen = max(pairs[previous, syllable] - _DISCOUNT, 0)
        return -math.log((seen + _DISCOUNT * followers[previous] * alone) / singles[previous])

    @cached_property
    def _counts(self) -> tuple[Counter[str], Counter[tuple[str, str]], Counter[str], int]:
        words = (word for word in self._lexicon.toneless if " " in word)
        row = [_EDGE, *f" {_EDGE} ".join(words).split(), _EDGE]
        pairs = Counter(pairwise(row))
        return Counter(row[1:]), pairs, Counter(previous for previous, _ in pairs), len(row)


@lru_cache(maxsize=1 << 16)
def _read(typed: str, language: Language) -> Reading | None:
    written = take_apart(typed)
    return next(filter(None, (s.read(written) for s in language.usual)), None) if written else None
