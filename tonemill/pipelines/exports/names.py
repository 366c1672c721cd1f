"""A file name for any id, that is safe on every system, in a shell and in a label file."""

import hashlib
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

from tonemill.pipelines.readers.paths import folded

INDEX = "tonemill-export.csv"
"""The sheet in each export that lists every id with its name."""

_MOST_BYTES = 120
_SLUG_LENGTH = 24  # Characters, of up to four bytes each.
_WINDOWS_DEVICE = re.compile(r"con|prn|aux|nul|(com|lpt)\d", re.IGNORECASE)


class FileNames:
    """Names for a set of ids. An id is its own name unless that is unsafe or clashes."""

    def __init__(self, ids: Iterable[str]) -> None:
        counts = Counter(map(folded, ids))
        self._clashing = {name for name, count in counts.items() if count > 1}

    def of(self, key: str) -> str:
        plain = _is_safe(key) and folded(key) not in self._clashing
        return key if plain else hashed_name(key)


def hashed_name(key: str) -> str:
    """What can be kept of the id, and a digest of all of it: `a/01` is `a_01-` and ten digits."""
    letters = unicodedata.normalize("NFC", key)
    slug = re.sub("_+", "_", "".join(c if _is_allowed(c) else "_" for c in letters))
    digest = hashlib.sha256(key.encode()).hexdigest()[:10]
    return f"{slug[-_SLUG_LENGTH:].strip('_-') or 'id'}-{digest}"


def _is_safe(key: str) -> bool:
    return (
        0 < len(key.encode()) <= _MOST_BYTES
        and all(map(_is_allowed, key))
        and not key.startswith("-")
        and unicodedata.is_normalized("NFC", key)
        and not _WINDOWS_DEVICE.fullmatch(key)
    )


def _is_allowed(character: str) -> bool:
    # No dot: several trainers cut a file's name at its first one.
    return character in "_-" or unicodedata.category(character)[0] in "LMN"
