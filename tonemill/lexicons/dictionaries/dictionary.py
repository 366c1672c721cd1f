"""What a lexicon asks of each of its dictionaries."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import Protocol

from tonemill.lexicons.dictionaries.entry import Entry


class Dictionary(Protocol):
    @property
    def words(self) -> Collection[str]: ...

    def entries(self, word: str) -> Sequence[Entry]:
        """A listed word's entries."""

    def pairs(self) -> Iterator[tuple[str, Sequence[str]]]:
        """Every word with each of its readings, without the cost of making entries."""


class Sheet:
    """A dictionary that is held as entries, as a user's is."""

    def __init__(self, entries: Iterable[Entry], respellings: Mapping[str, str] = {}) -> None:
        self.respellings = dict(respellings)
        """What to write in place of a variant word or a private-use character."""
        self._entries: dict[str, list[Entry]] = {}
        for entry in entries:
            self._entries.setdefault(entry.word, []).append(entry)

    @property
    def words(self) -> Collection[str]:
        return self._entries.keys()

    @property
    def own_words(self) -> set[str]:
        return {
            word for word, listed in self._entries.items() if any(e.layer == "own" for e in listed)
        }

    def entries(self, word: str) -> Sequence[Entry]:
        return self._entries[word]

    def pairs(self) -> Iterator[tuple[str, Sequence[str]]]:
        return ((e.word, e.readings) for entries in self._entries.values() for e in entries)
