"""A language's dictionaries, consulted as one."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, cached_property
from itertools import chain, starmap
from typing import Literal

from tonemill.lexicons.dictionaries.builtin import builtin_dictionaries
from tonemill.lexicons.dictionaries.dictionary import Dictionary, Sheet
from tonemill.lexicons.dictionaries.entry import LAYERS, Entry, Readings
from tonemill.lexicons.dictionaries.scripts import shape_table
from tonemill.lexicons.dictionaries.usage import seen_words, usage
from tonemill.lexicons.languages import get_language

Position = Literal["alone", "first", "middle", "last"]

_USE_OF_UNSEEN_WORD = 0.2  # Added to every count, so that a listed word is never impossible.
_USE_OF_OWN_WORD = 1e6  # More than any count.
_WITHOUT_TONES = str.maketrans("", "", "0123456789")


class Lexicon:
    """Finds a word whatever the shape of its characters: 臺北 finds 台北, and 銀行 finds 银行.

    Each index is built on first use, so a short job pays only for what it asks.
    """

    def __init__(self, lang: str, sheets: Sequence[Sheet] = ()) -> None:
        """Within a layer, a later sheet outranks an earlier one."""
        self.lang = lang
        self.sheets = tuple(sheets)
        self.respellings = {old: new for s in sheets for old, new in s.respellings.items()}
        self._dictionaries: tuple[Dictionary, ...] = (*sheets[::-1], *builtin_dictionaries(lang))
        self._shapes = shape_table(lang)
        # The built-in Hakka dictionaries have a few mistyped tones.
        self._is_legal = cache(get_language(lang).is_legal)
        self._entries: dict[str, tuple[Entry, ...]] = {}

    # From characters.

    @cached_property
    def words(self) -> frozenset[str]:
        """The headwords, as their dictionaries spell them."""
        return frozenset(chain.from_iterable(d.words for d in self._dictionaries))

    def key(self, word: str) -> str:
        """The same for all spellings that differ only in the shape of their characters."""
        return word.translate(self._shapes)

    def __contains__(self, word: str) -> bool:
        return word.translate(self._shapes) in self._headwords

    def headword(self, word: str) -> str | None:
        """The word itself if it is listed so, or else the dictionary's spelling of it."""
        return word if word in self.words else self._headwords.get(word.translate(self._shapes))

    def begins_word(self, text: str) -> bool:
        """Whether it is worth looking for a longer word that starts so."""
        return len(text) == 1 or text.translate(self._shapes) in self._prefixes

    def matches(self, text: str, start: int = 0) -> Iterator[int]:
        """Where each word that begins at `start` ends, shortest first."""
        for end in range(start + 1, len(text) + 1):
            key = text[start:end].translate(self._shapes)
            if key in self._headwords:
                yield end
            if end > start + 1 and key not in self._prefixes:
                return

    def entries(self, word: str) -> tuple[Entry, ...]:
        """Every source's entries for a word, best first: by layer, then by use."""
        if word not in self._entries:
            if word not in self:
                return ()
            self._entries[word] = self._ranked(word)
        return self._entries[word]

    def readings(self, word: str) -> list[Readings]:
        """The distinct readings of a word, best first."""
        return list(dict.fromkeys(entry.readings for entry in self.entries(word)))

    def tags(self, word: str) -> tuple[str, ...]:
        return tuple(dict.fromkeys(tag for entry in self.entries(word) for tag in entry.tags))

    def glosses(self, word: str) -> tuple[str, ...]:
        return tuple(dict.fromkeys(g for entry in self.entries(word) for g in entry.glosses))

    def character_readings(self, character: str) -> list[tuple[str, int]]:
        """Each reading of a character, with the number of words that use it, commonest first."""
        return self._uses.get(character.translate(self._shapes), Counter()).most_common()

    def use_of(self, word: str) -> float:
        """About how often running text has this spelling, whatever its reading."""
        seen = seen_words(self.lang)
        return sum(
            self._use_in_text(word, readings)
            if word in self.words_read(readings)
            else seen.get(" ".join(readings), {}).get(word, 0)
            for readings in self.readings(word)
        )

    def can_read(self, character: str) -> bool:
        """Whether it is listed, by itself or inside a word."""
        return character.translate(self._shapes) in self._uses or bool(self.entries(character))

    # From readings.

    def characters(self, reading: str) -> list[tuple[str, int]]:
        """Each character with this reading, with the number of words that use it so."""
        return self._characters.get(reading, Counter()).most_common()

    def syllables(self) -> dict[str, int]:
        """Every reading of any character, with the number of words that use it."""
        return {reading: characters.total() for reading, characters in self._characters.items()}

    def words_read(self, readings: Sequence[str]) -> Sequence[str]:
        """The headwords that can be read so."""
        return self._homophones.get(" ".join(readings), ())

    def spellings(self, readings: Sequence[str]) -> dict[str, float]:
        """About how often running text spells these sounds as each word, listed or not."""
        listed = {
            word: self._use_in_text(word, tuple(readings)) for word in self.words_read(readings)
        }
        return {**seen_words(self.lang).get(" ".join(readings), {}), **listed}

    def openings(self, choices: Iterable[Readings]) -> list[Readings]:
        """The choices that some word of `spellings` begins with, or is."""
        known = self._openings
        return [readings for readings in choices if " ".join(readings) in known]

    def pairs(self) -> Iterator[tuple[str, Sequence[str]]]:
        """Every headword with each of its readings, once for each dictionary that lists it."""
        return chain.from_iterable(dictionary.pairs() for dictionary in self._dictionaries)

    def positions(self, character: str, reading: str) -> Counter[Position]:
        """How many words have this character, so read, in each position."""
        return Counter(self._positions.get((character.translate(self._shapes), reading), ()))

    def _use_in_text(self, word: str, readings: Readings) -> float:
        entries = self.entries(word)
        alike = [entry for entry in entries if entry.readings == readings]
        if any(entry.layer == "own" for entry in alike):
            return _USE_OF_OWN_WORD
        count = sum(entry.count for entry in alike)
        if alike and alike[0] is entries[0]:
            # Hakka text is counted without readings, and Taigi in the southern accent.
            in_hakka = usage().hakka.get(word, 0) if self.lang.startswith("hak") else 0
            count = max(count, in_hakka, *(entry.count for entry in entries))
        return count + _USE_OF_UNSEEN_WORD

    def _listed(self, word: str) -> list[tuple[int, Entry]]:
        """The word's entries in any shape, each with the place of its dictionary."""
        key = self.key(word)
        spellings = (word, self._headwords.get(key, key), key)
        found: list[tuple[int, Entry]] = []
        for order, dictionary in enumerate(self._dictionaries):
            if spelling := next(filter(dictionary.words.__contains__, spellings), None):
                listed = dictionary.entries(spelling)
                found += [(order, e) for e in listed if all(map(self._is_legal, e.readings))]
        return found

    def _ranked(self, word: str) -> tuple[Entry, ...]:
        key, found = self.key(word), self._listed(word)
        if len(found) == 1:
            return (found[0][1],)
        # What one source knows of a reading's use ranks that reading in the others too.
        preferred = {entry.readings for _, entry in found if entry.preferred}
        counts: Counter[Readings] = Counter()
        for _, entry in found:
            counts[entry.readings] += entry.count

        def rank(item: tuple[int, Entry]) -> tuple[float, ...]:
            order, entry = item
            layer = LAYERS.index(entry.layer)
            if entry.layer == "own":
                return layer, order, -entry.count
            unusual = entry.readings not in preferred
            stated = entry.count if entry.layer == "imported" else 0
            return (
                layer,
                -stated,
                unusual,
                -counts[entry.readings],
                -self._usualness(key, entry.readings),
            )

        return tuple(entry for _, entry in sorted(found, key=rank))

    def _usualness(self, key: str, readings: Readings) -> int:
        """How usual these readings are for these characters in other words."""
        pairs = zip(key, readings, strict=False)
        return math.prod(self._uses[c][reading] for c, reading in pairs if c in self._uses)

    @cached_property
    def _headwords(self) -> dict[str, str]:
        """The preferred spelling for each key of shapes."""
        words = [word for dictionary in self._dictionaries[::-1] for word in dictionary.words]
        keys = "\n".join(words).translate(self._shapes).split("\n") if words else []
        headwords = dict(zip(keys, words, strict=True))
        return headwords | {
            key: key for key, word in headwords.items() if key != word and key in self.words
        }

    @cached_property
    def _prefixes(self) -> frozenset[str]:
        longer = (key for key in self._headwords if len(key) > 2)
        return frozenset(key[:size] for key in longer for size in range(2, len(key)))

    @cached_property
    def _pair_counts(self) -> Counter[tuple[str, str]]:
        counts = Counter(chain.from_iterable(starmap(zip, self._character_pairs())))
        return Counter({pair: n for pair, n in counts.items() if self._is_legal(pair[1])})

    @cached_property
    def _uses(self) -> dict[str, Counter[str]]:
        """By character, in how many words it has each reading."""
        uses: dict[str, Counter[str]] = {}
        for (character, reading), count in self._pair_counts.items():
            uses.setdefault(character.translate(self._shapes), Counter())[reading] += count
        return uses

    @cached_property
    def _characters(self) -> dict[str, Counter[str]]:
        characters: dict[str, Counter[str]] = {}
        for (character, reading), count in self._pair_counts.items():
            characters.setdefault(reading, Counter())[character] = count
        return characters

    @cached_property
    def _homophones(self) -> dict[str, tuple[str, ...]]:
        homophones: dict[str, tuple[str, ...]] = {}
        for word, readings in self.pairs():
            key = " ".join(readings)
            if word not in (listed := homophones.get(key, ())):
                homophones[key] = (*listed, word)
        return homophones

    @cached_property
    def toneless(self) -> dict[str, tuple[str, ...]]:
        """The readings of all words, by their letters. Both have spaces between syllables."""
        toneless: dict[str, tuple[str, ...]] = {}
        letters = "\n".join(self._homophones).translate(_WITHOUT_TONES).split("\n")
        for key, readings in zip(letters, self._homophones, strict=False):
            toneless[key] = (*toneless.get(key, ()), readings)
        return toneless

    @cached_property
    def _openings(self) -> set[str]:
        """The first syllables, and all the syllables, of every word."""
        openings = shorter = {*self._homophones, *seen_words(self.lang)}
        while shorter := {key.rpartition(" ")[0] for key in shorter} - openings:
            openings |= shorter
        return openings

    @cached_property
    def _positions(self) -> dict[tuple[str, str], list[Position]]:
        positions: dict[tuple[str, str], list[Position]] = {}
        for word, readings in {(word, tuple(r)) for word, r in self._character_pairs()}:
            for index, pair in enumerate(zip(word.translate(self._shapes), readings, strict=True)):
                positions.setdefault(pair, []).append(_position(index, len(word)))
        return positions

    def _character_pairs(self) -> Iterator[tuple[str, Sequence[str]]]:
        return (pair for pair in self.pairs() if len(pair[0]) == len(pair[1]))


@cache
def builtin_lexicon(lang: str) -> Lexicon:
    return Lexicon(lang)


def _position(index: int, size: int) -> Position:
    if size == 1:
        return "alone"
    return "first" if index == 0 else "last" if index == size - 1 else "middle"
