"""The words that a system can hear: those of its text, and all of the dictionaries'."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise

import numpy as np
from scipy import sparse

from tonemill.annotators.alignment.search import Indices
from tonemill.baselines.recognizer.bigrams import witten_bell
from tonemill.baselines.recognizer.rescoring import Entry
from tonemill.baselines.recognizer.texts import EDGE, Counts, Sentence, token, token_of
from tonemill.baselines.recognizer.units import Base, base_of
from tonemill.lexicons.dictionaries.lexicon import Lexicon, builtin_lexicon
from tonemill.schemas.arrays import Floats

UNKNOWN = "<unk>"

_SPELLED = 0.01  # The prior of a bare syllable, which lets every path be written.

Pronunciations = Mapping[tuple[Base, ...], float]


@dataclass(frozen=True)
class Vocabulary:
    """Word 0 is the edge of a sentence."""

    words: Sequence[str]
    pronunciations: Sequence[Pronunciations]
    """The weight of each way to say each word."""
    prior: Floats
    """A guess at how common each word is, from the dictionaries alone."""

    @classmethod
    def of(cls, counts: Counts, lexicon: Lexicon, bases: Iterable[Base]) -> "Vocabulary":
        pronunciations: dict[str, dict[tuple[Base, ...], float]] = defaultdict(dict)
        pronunciations.update({word: {} for word in (EDGE, UNKNOWN, *counts.words)})
        for word, said, weight in _listed(lexicon):
            pronunciations[word][said] = weight
        for (word, said), count in counts.pronunciations.items():
            pronunciations[word][said] = pronunciations[word].get(said, 0.0) + count
        prior = _guessed_uses(pronunciations)
        for base in bases:
            pronunciations[base.letters].setdefault((base,), 1.0)
            prior.setdefault(base.letters, _SPELLED)
        priors = np.array(list(prior.values()))
        return cls(list(pronunciations), list(pronunciations.values()), priors)

    @cached_property
    def number(self) -> dict[str, int]:
        return {word: number for number, word in enumerate(self.words)}

    def counted(self, counts: Mapping[str, int]) -> Floats:
        return np.array([counts.get(word, 0) for word in self.words], np.float64)

    def unigram(self, counts: Counts) -> Floats:
        return witten_bell(self.counted(counts.words), self.prior)

    def entries(self, bases: Sequence[Base], first_word: int = 0) -> list[Entry]:
        """The pronunciations that consist of these syllables."""
        label = {base: number for number, base in enumerate(bases)}
        return [
            Entry(word, tuple(map(label.__getitem__, said)), weight / sum(own.values()))
            for word, own in enumerate(self.pronunciations, first_word)
            for said, weight in own.items()
            if all(map(label.__contains__, said))
        ]

    def pairs_in(self, sentences: Iterable[Sentence]) -> tuple[Indices, Indices]:
        """Each known word and sentence end, after the word before it, which may be unknown."""
        unknown = self.number[UNKNOWN]
        numbered = ([self.number.get(token_of(w), unknown) for w in own] for own in sentences)
        pairs = [pair for own in numbered for pair in pairwise([0, *own, 0]) if pair[1] != unknown]
        previous, words = np.array(pairs, np.int32).T
        return previous, words


def pair_matrix(pairs: Counter[tuple[str, str]], number: Mapping[str, int]) -> sparse.csr_array:
    places = np.array([(number[a], number[b]) for a, b in pairs], np.int32).reshape(-1, 2)
    counts = np.array(list(pairs.values()), np.float64)
    return sparse.csr_array((counts, tuple(places.T)), (len(number), len(number)))


def listed_bases(lang: str) -> set[Base]:
    """The syllables of the built-in dictionaries. Many legal ones are in no word, and the rare
    ones of other accents, which imported dictionaries add, are mostly heard by mistake."""
    return {base_of(reading, lang) for reading in builtin_lexicon(lang).syllables()}


def _listed(lexicon: Lexicon) -> Iterator[tuple[str, tuple[Base, ...], float]]:
    """Each toneless reading of each word. The usual one weighs 1, and later ones much less."""
    toneless = cache(lambda reading: base_of(reading, lexicon.lang))
    found: dict[str, set[tuple[Base, ...]]] = defaultdict(set)
    for word, readings in lexicon.pairs():
        found[word].add(tuple(map(toneless, readings)))
    for word, ways in found.items():
        ranked: Iterable[tuple[Base, ...]] = ways
        if len(ways) > 1:
            ranked = dict.fromkeys(tuple(map(toneless, own)) for own in lexicon.readings(word))
        for rank, said in enumerate(ranked, 1):
            yield token(word), said, rank**-3


def _guessed_uses(words: Collection[str]) -> dict[str, float]:
    """A short word whose characters make many other words is likely to be common.

    The shipped counts of words would say more, but they come from the MOE's example sentences,
    which many corpora read aloud, test split and all.
    """
    uses = Counter("".join(words))
    return {word: min(map(uses.__getitem__, word)) ** 0.5 / len(word) ** 2 for word in words}
