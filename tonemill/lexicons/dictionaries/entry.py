"""One reading of one word, as one source gives it."""

from typing import Literal

from msgspec import Struct

Readings = tuple[str, ...]
"""A citation form for each syllable of a word, spelled as in the tables."""

LayerName = Literal["own", "imported", "built-in"]
LAYERS: tuple[LayerName, ...] = ("own", "imported", "built-in")
"""An earlier layer outranks a later one."""


class Entry(Struct, frozen=True, gc=False):
    """A word in Han characters has one reading for each. One with letters may have any number."""

    word: str
    readings: Readings
    source: str = ""
    layer: LayerName = "own"
    count: int = 0
    """How often the source met this reading; 0 if it does not say."""
    tags: tuple[str, ...] = ()
    glosses: tuple[str, ...] = ()
    """The word in Mandarin."""
    neutral: tuple[int, ...] = ()
    """The indices of the syllables that are spoken in the neutral tone."""
    preferred: bool = False
    """The source names this as the word's usual reading."""
