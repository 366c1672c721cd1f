"""What the models know about single words, by key."""

from collections.abc import Iterable

from msgspec import Struct

LISTED_ONLY = "L0"
"""The standing of a word that the lexicon lists and that no training source has."""

_TOP_LEVEL = 9


class Vocabulary(Struct, frozen=True, omit_defaults=True):
    standings: dict[str, str] = {}
    """A letter for each source that has the word, and then a digit for how common it is.

    `L` is the built-in lexicon, `m` a dictionary of the Ministry, `h` Taihoa, `i` iTaigi, `g` a
    Mandarin gloss, `n` the news, `o` the news only once, and `s` the segmented training text.
    """
    tags: dict[str, str] = {}
    """The word's usual tags, commonest first and separated by spaces."""
    hints: dict[str, str] = {}
    """Weaker evidence of its tag, likewise: tags in a translation, word classes, its neighbours."""


def standing(sources: Iterable[str], count: int) -> str:
    """The digit rises by one as the count doubles, and later as it quadruples."""
    doublings = count.bit_length()
    level = min(doublings, (doublings + 5) // 2, _TOP_LEVEL)
    return f"{''.join(sorted(sources))}{level}"


def affixes(word: str) -> tuple[str, str]:
    """The keys of the hints for all words that begin as this one does, and that end so."""
    return f"<{word[0]}", f">{word[-1]}"
