"""Telling English words from toneless syllables that are run together, as in `banana`."""

from collections.abc import Container
from functools import cache

import msgspec

from tonemill.lexicons.dictionaries.packages import package_data


def is_common_english(word: str) -> bool:
    return word.upper() in _words("eng_sinica")


def is_english(word: str) -> bool:
    """Rare words and names too."""
    return is_common_english(word) or word.upper() in _words("eng_cmu")


@cache
def _words(name: str) -> Container[str]:
    return package_data("formog2p", f"lexicon/ipa/{name}.json", dict[str, msgspec.Raw])
