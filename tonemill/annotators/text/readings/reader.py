"""Choosing each word's reading in its clause, and ranking the others for the aligner."""

from collections import defaultdict
from collections.abc import Container, Sequence
from functools import lru_cache

from msgspec import Struct

from tonemill.annotators.text.readings.choices import Weights, normalized, posteriors
from tonemill.annotators.text.readings.context import NEUTRAL, Context, neutral_priors
from tonemill.annotators.text.readings.model import ReadingModel
from tonemill.annotators.text.readings.numerals import numeral_readings
from tonemill.annotators.text.readings.options import UNREADABLE, OptionFinder, Options, in_accent
from tonemill.annotators.text.sandhi.tones import with_tone
from tonemill.lexicons.dictionaries.lexicon import Lexicon
from tonemill.schemas.words import Pronunciation, SpokenSyllable, Token

_OTHER_ACCENT = 0.2
_FREE_VARIANTS = 0.25
_OUT_OF_CONTEXT = 0.1
"""Real speakers stray from the training text, so the context never rules a usual reading out."""
_RAREST_CANDIDATE = 0.005
_MOST_CANDIDATES = 4
_CACHED_WORDS = 50_000
_NUMBER = Options({}, source="number")


class Unread(Struct, frozen=True):
    """A word on its way in. `han` is its key before variant characters are folded."""

    tokens: Sequence[Token]
    han: str
    key: str
    tag: str


class Read(Struct, frozen=True):
    syllables: tuple[SpokenSyllable, ...]
    listed: bool
    candidates: tuple[Pronunciation, ...]


class _Ranking(Struct, frozen=True):
    priors: dict[str, float]
    best: list[str]
    candidates: tuple[Pronunciation, ...]


class Reader:
    def __init__(self, lexicon: Lexicon, model: ReadingModel, known_words: Container[str]) -> None:
        self._model = model
        self._finder = OptionFinder(lexicon, model, known_words)
        self._out_of_context = lru_cache(_CACHED_WORDS)(self._rank_alone)
        self._taigi = lexicon.lang.startswith("nan")
        self._northern_share = 1 - _OTHER_ACCENT if lexicon.lang == "nan-north" else _OTHER_ACCENT

    def read(self, words: Sequence[Unread], mark: str) -> list[Read]:
        keys = [word.key for word in words]
        context = Context(keys, [word.tag for word in words], mark)
        numerals = numeral_readings("".join(keys)) if self._taigi else {}
        read, start, after_neutral = [], 0, False
        for index, word in enumerate(words):
            options, ranking = self._out_of_context(word.han, word.key, word.tag == "Nb")
            settled = [token.reading for token in word.tokens]
            if weights := not options.own and self._model.contexts.get(word.key):
                swayed = _swayed(options.priors, weights, context.of_word(index))
                ranking = _ranking(self._as_spoken(word.key, swayed))
            if numerals and not options.own and not (options.listed and len(settled) > 1):
                counted = [numerals.get(start + offset) for offset in range(len(settled))]
                ranking = _ranking(_overridden(ranking.priors, counted))
                options = _NUMBER if all(counted) else options
            if any(settled):
                ranking = _ranking(_overridden(ranking.priors, settled))
            neutral = self._neutral(word, options, context, index, after_neutral)
            syllables = _syllables(word, ranking.best, options, neutral)
            read.append(Read(syllables, options.listed, ranking.candidates))
            start, after_neutral = start + len(settled), neutral[-1]
        return read

    def _rank_alone(self, han: str, key: str, is_name: bool) -> tuple[Options, _Ranking]:
        options = self._finder.options(han, is_name)
        priors = options.priors if options.own else self._as_spoken(key, options.priors)
        return options, _ranking(priors)

    def _as_spoken(self, key: str, priors: dict[str, float]) -> dict[str, float]:
        """Share each reading's prior with its free variants and with the other accent."""
        variants = self._model.variants.get(key, {})
        if not variants and self._model.northern.keys().isdisjoint(key):
            return priors
        spoken: dict[str, float] = defaultdict(float)
        for reading, prior in priors.items():
            others = variants.get(reading, ())
            shares = {other: _FREE_VARIANTS / len(others) for other in others}
            for form, share in {reading: 1 - sum(shares.values()), **shares}.items():
                spoken[form] += prior * share * (1 - self._northern_share)
                northern = in_accent(key, form, self._model.northern)
                spoken[northern] += prior * share * self._northern_share
        return spoken

    def _neutral(
        self, word: Unread, options: Options, context: Context, index: int, after_neutral: bool
    ) -> list[bool]:
        """Romanization says which syllables are neutral. In Han text they must be predicted."""
        flags: list[bool] = []
        for position, (token, character) in enumerate(zip(word.tokens, word.key, strict=True)):
            listed = position in options.neutral
            if token.neutral or token.reading:
                flags.append(token.neutral)
            elif options.own or not self._taigi:
                flags.append(listed)
            elif (index == 0 and position == 0) or (flags and flags[-1]):
                flags.append(bool(flags))
            elif weights := self._model.neutral.get(character):
                features = context.of_syllable(index, position, after_neutral and position == 0)
                flags.append(posteriors(neutral_priors(listed), weights, features)[NEUTRAL] > 0.5)
            else:
                flags.append(listed)
        return flags


def _swayed(priors: dict[str, float], weights: Weights, features: list[str]) -> dict[str, float]:
    swayed = posteriors(priors, weights, features)
    return {reading: p + _OUT_OF_CONTEXT * (priors[reading] - p) for reading, p in swayed.items()}


def _overridden(priors: dict[str, float], settled: Sequence[str | None]) -> dict[str, float]:
    """With the settled syllables put in. Readings that agree with them push out the rest."""
    if not any(settled):
        return priors
    votes: dict[str, float] = defaultdict(float)
    for reading, prior in priors.items():
        votes[" ".join(s or r for s, r in zip(settled, reading.split(" "), strict=True))] += prior
    return normalized({reading: votes[reading] for reading in priors if reading in votes} or votes)


def _syllables(
    word: Unread, readings: list[str], options: Options, neutral: list[bool]
) -> tuple[SpokenSyllable, ...]:
    syllables = []
    for position, token in enumerate(word.tokens):
        if token.reading:
            syllables.append(given_syllable(token))
        elif readings[position] == UNREADABLE:
            syllables.append(SpokenSyllable(token.text, neutral=token.neutral))
        else:
            chosen_by = "guess" if position in options.guessed else options.source
            syllables.append(
                SpokenSyllable(token.text, readings[position], chosen_by, neutral=neutral[position])
            )
    return tuple(syllables)


def given_syllable(token: Token) -> SpokenSyllable:
    """A syllable just as the writer gave it."""
    surface = token.reading and token.given_tone and with_tone(token.reading, token.given_tone)
    return SpokenSyllable(
        token.text,
        token.reading,
        token.reading_source,
        surface,
        "given" if surface else None,
        neutral=token.neutral,
    )


def _ranking(priors: dict[str, float]) -> _Ranking:
    if len(priors) == 1:
        return _Ranking(priors, next(iter(priors)).split(" "), ())
    best, *others = sorted(priors, key=priors.__getitem__, reverse=True)[:_MOST_CANDIDATES]
    others = [reading for reading in others if priors[reading] >= _RAREST_CANDIDATE]
    if not others or UNREADABLE in best:
        return _Ranking(priors, best.split(" "), ())
    kept = [best, *others]
    total = sum(map(priors.__getitem__, kept))
    candidates = [Pronunciation(tuple(r.split(" ")), round(priors[r] / total, 4)) for r in kept]
    return _Ranking(priors, best.split(" "), tuple(candidates))
