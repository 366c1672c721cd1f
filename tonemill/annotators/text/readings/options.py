"""The readings that a word may have, before its context is known."""

from collections import defaultdict
from collections.abc import Container, Mapping
from itertools import product

from msgspec import Struct

from tonemill.annotators.text.characters import is_han
from tonemill.annotators.text.readings.choices import normalized
from tonemill.annotators.text.readings.model import ReadingModel, Votes, part_roles
from tonemill.annotators.text.segmentation.dictionary import LONGEST_WORD
from tonemill.lexicons.dictionaries.entry import Entry
from tonemill.lexicons.dictionaries.lexicon import Lexicon
from tonemill.schemas.words import ReadingSource

UNREADABLE = "?"

_FIRST_VOTE = {"own": 1.0, "imported": 2.0, "built-in": 1.0}
_LATER_VOTE = 0.02
"""The share of a vote for the other readings of a layer, many of which are rare or archaic."""
_ROLE_WEIGHT = 4
_KEPT_GUESSES = 4


class Options(Struct, frozen=True, gc=False):
    priors: dict[str, float]
    listed: bool = True
    own: bool = False
    """The user's own entries, which neither context nor accent may add to."""
    neutral: tuple[int, ...] = ()
    guessed: Container[int] = ()
    source: ReadingSource = "lexicon"


class OptionFinder:
    def __init__(self, lexicon: Lexicon, model: ReadingModel, known_words: Container[str]) -> None:
        self._lexicon = lexicon
        self._model = model
        self._known_words = known_words
        self._southern = southern_forms(model.northern)

    def options(self, word: str, is_name: bool = False) -> Options:
        return self._listed(word) or self._tripled(word) or self._composed(word, is_name)

    def _listed(self, word: str) -> Options | None:
        key = self._lexicon.key(word)
        entries = [e for e in self._lexicon.entries(word) if len(e.readings) == len(word)]
        neutral = entries[0].neutral if entries else ()
        if own := [entry for entry in entries if entry.layer == "own"]:
            return Options(normalized(_votes(key, own, {})), own=True, neutral=neutral)
        votes = _votes(key, entries, self._southern)
        for reading, vote in self._model.words.get(key, {}).items():
            votes[reading] += vote
        return Options(normalized(votes), neutral=neutral) if votes else None

    def _tripled(self, word: str) -> Options | None:
        """軟軟軟 says the word 軟 three times, whatever that character is in compounds."""
        alone = self._listed(word[0]) if word == word[0] * 3 else None
        if alone is None:
            return None
        priors = {" ".join([reading] * 3): prior for reading, prior in alone.priors.items()}
        return Options(priors, listed=False, own=alone.own)

    def _composed(self, word: str, is_name: bool) -> Options:
        """Read a word piece by piece: by the listed words in it, and else by its characters."""
        best, start = {"": 1.0}, 0
        doubtful: set[int] = set()
        while start < len(word):
            size, votes = self._piece(word, start, is_name)
            if len(votes) > 1:
                doubtful.update(range(start, start + size))
            joined = {
                f"{head} {tail}".lstrip(): best[head] * votes[tail]
                for head, tail in product(best, votes)
            }
            kept = sorted(joined, key=joined.__getitem__, reverse=True)[:_KEPT_GUESSES]
            best = normalized({reading: joined[reading] for reading in kept})
            start += size
        known = len(word) > 1 and self._lexicon.key(word) in self._known_words
        return Options(best, listed=False, guessed=doubtful if known else range(len(word)))

    def _piece(self, word: str, start: int, is_name: bool) -> tuple[int, Mapping[str, float]]:
        for size in range(min(LONGEST_WORD, len(word) - start), 1, -1):
            if listed := self._listed(word[start : start + size]):
                return size, listed.priors
        return 1, self._character(word[start], part_roles(start, len(word), is_name))

    def _character(self, character: str, roles: list[str]) -> Mapping[str, float]:
        if not is_han(character):
            return {UNREADABLE: 1.0}
        alone = self._listed(character)
        if alone and alone.own:
            return alone.priors
        votes: Votes = defaultdict(float)
        key = self._lexicon.key(character)
        for rank, role in enumerate(roles):
            for reading, vote in self._model.parts.get(key + role, {}).items():
                votes[reading] += vote * _ROLE_WEIGHT**rank
        if votes or alone:
            return votes or (alone.priors if alone else {})
        return dict(self._lexicon.character_readings(character)) or {UNREADABLE: 1.0}


def _votes(key: str, entries: list[Entry], southern: Mapping[str, Mapping[str, str]]) -> Votes:
    votes: Votes = defaultdict(float)
    layers = set()
    for entry in entries:
        share = _LATER_VOTE if entry.layer in layers else 1.0
        votes[in_accent(key, " ".join(entry.readings), southern)] += (
            share * _FIRST_VOTE[entry.layer]
        )
        layers.add(entry.layer)
    return votes


def southern_forms(northern: Mapping[str, Mapping[str, str]]) -> dict[str, dict[str, str]]:
    return {c: {north: south for south, north in forms.items()} for c, forms in northern.items()}


def in_accent(key: str, reading: str, forms: Mapping[str, Mapping[str, str]]) -> str:
    if forms.keys().isdisjoint(key):
        return reading
    pairs = zip(key, reading.split(), strict=True)
    return " ".join([forms[c].get(r, r) if c in forms else r for c, r in pairs])
