"""The word bigram, and three models that are interpolated with it to make up for little text."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from tonemill.annotators.alignment.search import Indices
from tonemill.annotators.text.hakka.function_words import mandarin_key
from tonemill.annotators.text.model_files import BUILT_IN
from tonemill.baselines.recognizer import bigrams
from tonemill.baselines.recognizer.bigrams import Bigram
from tonemill.baselines.recognizer.texts import EDGE, Counts, Sentence
from tonemill.baselines.recognizer.vocabulary import Vocabulary, pair_matrix
from tonemill.lexicons.dictionaries.lexicon import Lexicon
from tonemill.lexicons.languages import get_language
from tonemill.schemas.arrays import Floats

_USUAL_TAG = "Na"  # Most rare words are nouns.


class Mixed(NamedTuple):
    """A model with the weight of each of its parts, by name."""

    bigram: Bigram
    weights: dict[str, float]


@dataclass(frozen=True)
class LanguageModels:
    """`mandarin` may be empty, which leaves out the two models that need it."""

    vocabulary: Vocabulary
    lexicon: Lexicon
    counts: Counts
    mandarin: Counts

    @cached_property
    def unigram(self) -> Floats:
        return self.vocabulary.unigram(self.counts)

    @cached_property
    def katz(self) -> Bigram:
        return bigrams.katz(self._pairs, self.unigram, self._tag)

    def mixtures(self, dev: Sequence[Sentence]) -> Iterator[tuple[str, Mixed]]:
        """Each part, mixed with those before it by the weights that suit `dev`."""
        pairs, parts = self.vocabulary.pairs_in(dev), {}
        for name, part in self._parts():
            parts[name] = part
            weights = bigrams.mixing_weights(list(parts.values()), *pairs)
            mixture = bigrams.mixture(list(parts.values()), weights)
            yield name, Mixed(mixture, dict(zip(parts, weights, strict=True)))

    def _parts(self) -> Iterator[tuple[str, Bigram]]:
        yield "bigram", self.katz
        if self.counts.tags:
            tag_pairs = self._tag_pairs(self._pairs, self._tag)
            yield "tags", bigrams.class_model(tag_pairs, self.unigram, self._tag)
        if self.mandarin.words:
            yield from self._mandarin_parts()

    def _mandarin_parts(self) -> Iterator[tuple[str, Bigram]]:
        number = {word: n for n, word in enumerate(dict.fromkeys([EDGE, *self.mandarin.words]))}
        pairs, gloss = pair_matrix(self.mandarin.pairs, number), self._glosses(number)
        tag = self._numbered(list(number), self.mandarin.usual_tags())
        # A gloss's count is shared among the words that it translates.
        glossed, counts = gloss >= 0, pairs.sum(axis=0)
        mass = np.bincount(gloss[glossed], self.unigram[glossed], len(number))
        borrowed = np.zeros(len(gloss))
        borrowed[glossed] = self.unigram[glossed] * counts[gloss[glossed]] / mass[gloss[glossed]]
        unigram = bigrams.witten_bell(borrowed, self.unigram)
        yield "mandarin-tags", bigrams.class_model(self._tag_pairs(pairs, tag), unigram, self._tag)
        yield "mandarin-bigrams", bigrams.through_glosses(pairs, gloss, self.unigram, self._tag)

    def _glosses(self, number: Mapping[str, int]) -> Indices:
        """Each word's first gloss that the Mandarin text has, or else the word itself, or -1."""
        glossed = {word for sheet in self.lexicon.sheets for word in sheet.words}

        def gloss(word: str) -> int:
            choices = *(self.lexicon.glosses(word) if word in glossed else ()), word
            return next((number[choice] for choice in choices if choice in number), -1)

        return np.array(list(map(gloss, self.vocabulary.words)), np.int32)

    @cached_property
    def _pairs(self) -> sparse.csr_array:
        return pair_matrix(self.counts.pairs, self.vocabulary.number)

    @cached_property
    def _word_tags(self) -> dict[str, str]:
        """A word's usual tag in the text, or else in what the tagger learned from."""
        family, words = get_language(self.lexicon.lang).family, self.vocabulary.words
        known, keys = BUILT_IN.load(family).vocabulary.tags, map(self.lexicon.key, words)
        tags = map(known.get, map(mandarin_key, keys) if family == "hak" else keys)
        listed = zip(words, tags, strict=True)
        return {word: own.split()[0] for word, own in listed if own} | self.counts.usual_tags()

    @cached_property
    def _tag_numbers(self) -> dict[str, int]:
        """The edge of a sentence is a class of its own."""
        names = dict.fromkeys([EDGE, _USUAL_TAG, *self._word_tags.values()])
        return {name: number for number, name in enumerate(names)}

    @cached_property
    def _tag(self) -> Indices:
        return self._numbered(self.vocabulary.words, self._word_tags)

    def _numbered(self, words: Sequence[str], tags: Mapping[str, str]) -> Indices:
        usual = self._tag_numbers[_USUAL_TAG]
        numbers = (self._tag_numbers.get(tags.get(word, ""), usual) for word in words[1:])
        return np.array([0, *numbers], np.int32)

    def _tag_pairs(self, pairs: sparse.csr_array, tag: Indices) -> Floats:
        counts, seen = np.zeros((self._tag.max() + 1,) * 2), pairs.tocoo()
        np.add.at(counts, (tag[seen.row], tag[seen.col]), seen.data)
        return counts


def perplexity(bigram: Bigram, vocabulary: Vocabulary, sentences: Sequence[Sentence]) -> float:
    """Over the words in the vocabulary, and the ends of the sentences."""
    return float(np.exp(-np.log(bigram.probabilities(*vocabulary.pairs_in(sentences))).mean()))
