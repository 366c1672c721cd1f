"""Choosing each word's reading in its clause, and which of its syllables are neutral."""

from collections import defaultdict
from collections.abc import Container, Sequence
from functools import partial

from msgspec import Struct

from tonemill.annotators.text.characters import LIST_COMMA
from tonemill.annotators.text.readings.choices import Weights, log_odds, posteriors
from tonemill.annotators.text.readings.context import (
    FULL,
    NEUTRAL,
    Context,
    neutral_priors,
)
from tonemill.annotators.text.readings.model import ReadingModel
from tonemill.annotators.text.readings.numerals import numeral_readings
from tonemill.annotators.text.readings.options import UNREADABLE, OptionFinder, Options, in_accent
from tonemill.annotators.text.readings.ranking import Ranking, overridden, ranked
from tonemill.annotators.text.sandhi.tones import with_tone
from tonemill.annotators.text.word_cache import word_cache
from tonemill.lexicons.dictionaries.lexicon import Lexicon
from tonemill.schemas.words import Pronunciation, SpokenSyllable, Token

_OTHER_ACCENT = 0.2
_FREE_VARIANTS = 0.25
_OUT_OF_CONTEXT = 0.1
"""Real speakers stray from the training text, so the context never rules a usual reading out."""
_NUMBER = Options({}, source="number")

_Forms = dict[str, tuple[tuple[str, float], ...]]
"""For each reading, the forms in which speakers say it, with the share of each."""


class Unread(Struct, frozen=True, gc=False):
    """A word on its way in. `han` is its key before variant characters are folded."""

    tokens: Sequence[Token]
    han: str
    key: str
    tag: str
    after_pause: bool = False


class Read(Struct, frozen=True, gc=False):
    syllables: tuple[SpokenSyllable, ...]
    listed: bool
    candidates: tuple[Pronunciation, ...]


class _Alone(Struct, frozen=True, gc=False):
    """What is known of a word before its context is."""

    options: Options
    forms: _Forms | None
    ranking: Ranking
    context_weights: Weights | None
    read: Read | None
    """The result in plain Han text, if no context can change it."""


class Reader:
    def __init__(self, lexicon: Lexicon, model: ReadingModel, known_words: Container[str]) -> None:
        self._lexicon = lexicon
        self._model = model
        self._finder = OptionFinder(lexicon, model, known_words)
        self._word_alone = word_cache(partial(self._alone, is_name=False))
        self._name_alone = word_cache(partial(self._alone, is_name=True))
        self._taigi = lexicon.lang.startswith("nan")
        self._northern_share = 1 - _OTHER_ACCENT if lexicon.lang == "nan-north" else _OTHER_ACCENT

    def read(self, words: Sequence[Unread], mark: str) -> list[Read]:
        keys, tags = [word.key for word in words], [word.tag for word in words]
        context = Context(self._lexicon.lang, keys, tags, mark)
        text = "".join([LIST_COMMA * word.after_pause + word.key for word in words])
        numerals = numeral_readings(text) if self._taigi else {}
        read, start, after_neutral = [], 0, False
        for index, word in enumerate(words):
            alone = (self._name_alone if word.tag == "Nb" else self._word_alone)(word.han)
            stop = start + len(word.key)
            if alone.read and not numerals and not any(map(_is_marked, word.tokens)):
                read.append(alone.read)
                after_neutral = False
            else:
                counted = _counted(numerals, start, stop, alone.options)
                options = _NUMBER if counted and all(counted) else alone.options
                ranking = _in_context(alone, word, counted, context, index)
                neutral = self._neutral(word, options, context, index, after_neutral)
                syllables = _syllables(word.tokens, ranking.best, options, neutral)
                read.append(Read(syllables, options.listed, ranking.candidates))
                after_neutral = neutral[-1]
            start = stop
        return read

    def _alone(self, han: str, is_name: bool) -> _Alone:
        key, options = self._lexicon.key(han), self._finder.options(han, is_name)
        forms = None if options.own else self._spoken_forms(key, options)
        has_choice = len(options.priors) > 1 and not options.own
        weights = self._model.contexts.get(key) if has_choice else None
        ranking, read = ranked(_as_spoken(options.priors, forms)), None
        may_be_neutral = options.neutral or not self._model.neutral.keys().isdisjoint(key)
        if not weights and not may_be_neutral and UNREADABLE not in ranking.best:
            tokens = [Token("syllable", character, 0, 0) for character in han]
            syllables = _syllables(tokens, ranking.best, options, [False] * len(han))
            read = Read(syllables, options.listed, ranking.candidates)
        return _Alone(options, forms, ranking, weights, read)

    def _spoken_forms(self, key: str, options: Options) -> _Forms | None:
        """A reading shares its prior with its free variants and the other accent, if it has any."""
        variants = self._model.variants.get(key, {})
        if not variants and self._model.northern.keys().isdisjoint(key):
            return None
        forms: _Forms = {}
        for reading in options.priors:
            others = variants.get(reading, ())
            shares = {other: _FREE_VARIANTS / len(others) for other in others}
            spoken: dict[str, float] = defaultdict(float)
            for form, share in {reading: 1 - sum(shares.values()), **shares}.items():
                spoken[form] += share * (1 - self._northern_share)
                spoken[in_accent(key, form, self._model.northern)] += share * self._northern_share
            forms[reading] = tuple(spoken.items())
        return forms

    def _neutral(
        self, word: Unread, options: Options, context: Context, index: int, after_neutral: bool
    ) -> list[bool]:
        """Romanization says which syllables are neutral. In Han text they must be predicted."""
        flags: list[bool] = []
        for position, token in enumerate(word.tokens):
            listed = position in options.neutral
            if token.neutral or token.reading:
                flags.append(token.neutral)
            elif options.own or not self._taigi:
                flags.append(listed)
            elif position == 0 and (index == 0 or word.after_pause):  # Nothing to lean on.
                flags.append(False)
            elif flags and flags[-1]:  # A neutral tail lasts to the end of its word.
                flags.append(True)
            elif weights := self._model.neutral.get(word.key[position]):
                features = context.of_syllable(index, position, after_neutral and position == 0)
                flags.append(log_odds(NEUTRAL, FULL, neutral_priors(listed), weights, features) > 0)
            else:
                flags.append(listed)
        return flags


def _is_marked(token: Token) -> bool:
    return token.neutral or token.reading is not None


def _in_context(
    alone: _Alone, word: Unread, counted: list[str | None], context: Context, index: int
) -> Ranking:
    """The writer's letters outrank the rules for numbers, and those the classifier."""
    ranking, given = alone.ranking, [token.reading for token in word.tokens]
    if alone.context_weights and not all(given):
        swayed = _swayed(alone.options.priors, alone.context_weights, context.of_word(index))
        ranking = ranked(_as_spoken(swayed, alone.forms))
    return overridden(overridden(ranking, counted), given)


def _counted(numerals: dict[int, str], start: int, stop: int, options: Options) -> list[str | None]:
    """A word's readings by the rules for numbers, or nothing if they do not apply.

    A listed word such as 萬一 keeps its own, unless it is part of a longer number: 十一萬.
    """
    if not numerals or options.own:
        return []
    counted = [numerals.get(index) for index in range(start, stop)]
    in_longer_number = all(counted) and (start - 1 in numerals or stop in numerals)
    return [] if options.listed and len(counted) > 1 and not in_longer_number else counted


def _swayed(priors: dict[str, float], weights: Weights, features: list[str]) -> dict[str, float]:
    swayed = posteriors(priors, weights, features)
    return {reading: p + _OUT_OF_CONTEXT * (priors[reading] - p) for reading, p in swayed.items()}


def _as_spoken(priors: dict[str, float], forms: _Forms | None) -> dict[str, float]:
    if forms is None:
        return priors
    spoken: dict[str, float] = {}
    for reading, prior in priors.items():
        for form, share in forms[reading]:
            spoken[form] = spoken.get(form, 0.0) + prior * share
    return spoken


def _syllables(
    tokens: Sequence[Token], readings: Sequence[str], options: Options, neutral: list[bool]
) -> tuple[SpokenSyllable, ...]:
    syllables = []
    for position, token in enumerate(tokens):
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
