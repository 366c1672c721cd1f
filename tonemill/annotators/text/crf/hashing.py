"""Polynomial hashes of strings, from which the hash of a concatenation follows by arithmetic.

So a CRF can look up the attributes of a whole batch without building one of them. The hashes have
64 bits, and are never stored.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

Hashes = NDArray[np.uint64]

_BASE = np.uint64(0x9E3779B97F4A7C15)  # Any large odd number will do.
_POWERS = _BASE ** np.arange(4096, dtype=np.uint64)
"""Enough for two words of the longest clause. A longer string matches no attribute anyway."""


def hashed(strings: Sequence[str]) -> tuple[Hashes, Hashes]:
    """Each string's hash, and its factor: `hash(a + b)` is `hash(a) + factor(a) * hash(b)`."""
    # A zero after each string adds nothing, and gives an empty string something to sum.
    text = "\0".join([*strings, ""])
    codes = np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<u4")
    sizes = np.fromiter(map(len, strings), np.intp, len(strings))
    slots = sizes + 1
    starts = slots.cumsum() - slots
    offsets = np.arange(len(codes)) - starts.repeat(slots)
    terms = codes * _POWERS[1:].take(offsets, mode="clip")
    return np.add.reduceat(terms, starts), _POWERS.take(sizes, mode="clip")


def hashed_concatenations(strings: Sequence[str], parts: NDArray[np.intp]) -> Hashes:
    """The hashes of the strings that `parts` indexes, joined along its first axis."""
    hashes, factors = hashed(strings)
    joined: Hashes = hashes.take(parts[-1])
    for part in parts[-2::-1]:
        joined *= factors.take(part)
        joined += hashes.take(part)
    return joined
