"""The one syllable type that every language and scheme goes through."""

from typing import NamedTuple


class Syllable(NamedTuple):
    """Spelled as in the tables: `Syllable("ts", "iah", "8")` is `tsiah8`."""

    initial: str
    final: str
    tone: str

    def __str__(self) -> str:
        return f"{self.initial}{self.final}{self.tone}"
