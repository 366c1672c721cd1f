"""How often words and readings occur in running text. `tools/count_word_use.py` counts them."""

from functools import cache
from pathlib import Path

import msgspec

from tonemill.schemas.errors import require_format

FORMAT = 1
PATH = Path(__file__).with_name("usage.json")


class Usage(msgspec.Struct, frozen=True):
    format: int
    taigi: dict[str, dict[str, int]]
    """For each word, the count of each reading, with spaces between its syllables."""
    hakka: dict[str, int]
    """For each word, in all dialects together."""


@cache
def usage() -> Usage:
    counts = msgspec.json.decode(PATH.read_bytes(), type=Usage)
    require_format(counts.format, FORMAT, PATH)
    return counts


@cache
def seen_words(lang: str) -> dict[str, dict[str, int]]:
    """For each reading, the words that were counted with it, whether or not they are listed."""
    words: dict[str, dict[str, int]] = {}
    for word, counts in usage().taigi.items() if lang.startswith("nan") else ():
        for readings, count in counts.items():
            words.setdefault(readings, {})[word] = count
    return words
