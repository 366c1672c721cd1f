"""Where Taigi tone groups end."""

from collections.abc import Iterator, Sequence
from enum import Enum, auto
from itertools import pairwise

from tonemill.lexicons.sandhi import taigi
from tonemill.schemas.words import Word


class Edge(Enum):
    """Whether a tone group ends after a word."""

    ENDS = auto()
    LIKELY_ENDS = auto()
    LIKELY_RUNS_ON = auto()
    RUNS_ON = auto()


def edges(clause: Sequence[Word]) -> Iterator[Edge]:
    for word, following in pairwise(clause):
        if _reading(word) in taigi.PRONOUNS | taigi.LINKERS:
            yield Edge.RUNS_ON
        elif _reading(following) in taigi.LINKERS:
            yield Edge.LIKELY_ENDS
        else:
            yield Edge.LIKELY_ENDS if len(word.syllables) > 1 else Edge.LIKELY_RUNS_ON
    yield Edge.ENDS


def _reading(word: Word) -> str:
    return "-".join(syllable.reading or "" for syllable in word.syllables)
