"""The models see a clause as its key: a string with one character for each token."""

import unicodedata
from bisect import bisect_right
from functools import cache

FOREIGN = "A"
UNKNOWN = "〓"
"""A syllable that no single character stands for."""

LIST_COMMA = "、"
QUOTES = frozenset("「」『』《》〈〉“”‘’\"'·‧・")
"""With the dots between the parts of a name. Speech runs on through them all."""
NUMERALS = frozenset("〇零一二三四五六七八九十廿卅百千萬万億亿兩两")

# Unicode's first block of ideographs is sorted by radical, and each radical heads its section.
_RADICALS = sorted(unicodedata.normalize("NFKC", chr(code)) for code in range(0x2F00, 0x2FD6))
_LAST_SORTED = "\u9fa5"


@cache
def character_class(character: str) -> str:
    """A character's radical, or a letter for a numeral, a foreign word or a rare character."""
    if character in NUMERALS:
        return "9"
    if _RADICALS[0] <= character <= _LAST_SORTED:
        return _RADICALS[bisect_right(_RADICALS, character) - 1]
    return FOREIGN if character == FOREIGN else "?"


def is_han(text: str) -> bool:
    """Whether this is one Han character."""
    return len(text) == 1 and text >= "\u2e80"
