"""Read syllables out of text, in a named scheme or in whichever each of them is written in."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from tonemill.lexicons.grammar import Fault
from tonemill.lexicons.language import Language
from tonemill.lexicons.spelling.foreign import Span, foreign_words
from tonemill.lexicons.spelling.runs import cut_run
from tonemill.lexicons.spelling.scheme import Reading, Scheme
from tonemill.lexicons.spelling.tokens import HYPHENS, find_runs
from tonemill.lexicons.spelling.written import Case, in_capitals, take_apart
from tonemill.lexicons.syllable import Syllable
from tonemill.schemas.errors import UsageError

AUTO = "auto"

_JOINS = re.compile(f"[{HYPHENS}]{{0,2}}|[{HYPHENS}]·|[='’]")
_NEUTRAL_SIGN = re.compile(f"(?<![{HYPHENS}])[{HYPHENS}]{{2}}$|[ {HYPHENS}]·$")
_NUMBER_BEFORE = re.compile(r"(?!0\D)\d+(?=\D\D|[^\x00-\x7f])")
_HARDLY_ENGLISH = re.compile(".{4,}[^s]")
"""A legal syllable of five letters is seldom also an English word, but for plurals like `songs`."""


class Spelled(NamedTuple):
    """A syllable at `text[start:end]`, or else a word in Latin letters or Bopomofo that is none."""

    start: int
    end: int
    syllable: Syllable | None = None
    """Legal, and in its citation form."""
    neutral: bool = False
    toned: bool = False
    """A mark or a digit was written. Without one, the tone is the scheme's unmarked tone."""
    tone_known: bool = True
    """False for `lah0`, where 0 stands in place of the citation tone."""
    case: Case = "lower"


class _Token(NamedTuple):
    start: int
    end: int
    readings: Mapping[Scheme, Reading]


def scan(text: str, language: Language, scheme: str = AUTO) -> list[Spelled]:
    """Every syllable and foreign word of one line, in order. The gaps hold everything else."""
    usual, occasional = _schemes(language, scheme)
    if not usual:
        return []
    tokens = list(_tokens(text, language, usual + occasional))
    if not tokens:
        return []
    schemes = _by_coverage(usual + _shown(text, tokens, usual, occasional), tokens)
    words = [_read_word(text, word, schemes) for word in _words(text, tokens)]
    spans = [_span(word) for word in words]
    foreign = foreign_words(text, spans)
    return [
        piece
        for word, span in zip(words, spans, strict=True)
        for piece in ([Spelled(span.start, span.end)] if span in foreign else word)
    ]


def read_syllable(written: str, language: Language, scheme: str = AUTO) -> Spelled | None:
    """One syllable by itself, with or without `--` before it. None if it is anything else."""
    pieces = scan(written, language, scheme)
    if len(pieces) != 1 or not pieces[0].syllable:
        return None
    rest = written[: pieces[0].start].strip(f" {HYPHENS}") + written[pieces[0].end :].strip()
    return None if rest else pieces[0]


@lru_cache(maxsize=1 << 12)
def diagnose(written: str, language: Language) -> Fault | None:
    """What is wrong with a word that was meant as a syllable of the language's main scheme."""
    parts = take_apart(written)
    if parts is None or not language.usual or read_syllable(written, language):
        return None
    main = language.usual[0]
    letters, signs = main.separate(parts)
    bases = (scheme.base(letters) for scheme in language.usual)
    initial, final = next(filter(None, bases), None) or language.grammar.split(letters)
    sign = signs[-1] if signs else ""
    tone = main.tone(sign, final) or (sign if sign.isdigit() else "")
    tone = tone or main.tones_by_sign.get(sign, [sign])[0]
    syllable = Syllable(initial, final, tone)
    if len(signs) > 1 and language.grammar.is_legal(syllable):
        return Fault("tone", "it has more than one tone", syllable)
    fault = language.grammar.fault(syllable)
    # A word that shares no letter with any syllable near it was not meant as one.
    return fault if fault and not set(initial + final).isdisjoint(str(fault.nearest)) else None


def _schemes(language: Language, name: str) -> tuple[tuple[Scheme, ...], tuple[Scheme, ...]]:
    if name == AUTO:
        return language.usual, language.occasional
    scheme = language.scheme(name)
    if not scheme.readable:
        raise UsageError(f"The scheme {name!r} can be written, but not read.")
    return (scheme,), ()


def _tokens(text: str, language: Language, schemes: tuple[Scheme, ...]) -> Iterator[_Token]:
    for start, end, protected in find_runs(text, language):
        if protected:
            yield _Token(start, end, {})
            continue
        for token in _cut(text[start:end], schemes, language.family == "cmn"):
            yield _Token(start + token.start, start + token.end, token.readings)


@lru_cache(maxsize=1 << 14)
def _cut(run: str, schemes: tuple[Scheme, ...], solid_words: bool) -> tuple[_Token, ...]:
    if readings := _readings(run, schemes):
        return (_Token(0, len(run), readings),)
    number = _NUMBER_BEFORE.match(run)  # As in 3ê.
    skipped = number.end() if number else 0
    rest = run[skipped:]
    bounds = None
    if not (rest.isascii() and rest.isalpha()):
        bounds = cut_run(
            rest,
            lambda typed: next(iter(_readings(typed, schemes).values()), None),
            solid_words=solid_words,
        )
    if bounds is None:
        return (_Token(0, len(run), {}),)
    return tuple(
        _Token(skipped + start, skipped + end, _readings(rest[start:end], schemes))
        for start, end in pairwise(bounds)
    )


@lru_cache(maxsize=1 << 16)
def _readings(typed: str, schemes: tuple[Scheme, ...]) -> Mapping[Scheme, Reading]:
    written = take_apart(typed)
    if written is None:
        return {}
    return {scheme: reading for scheme in schemes if (reading := scheme.read(written))}


def _shown(
    text: str, tokens: Sequence[_Token], usual: tuple[Scheme, ...], occasional: tuple[Scheme, ...]
) -> tuple[Scheme, ...]:
    """The occasional schemes that the line gives evidence of."""
    shown: tuple[Scheme, ...] = ()
    unread = [token for token in tokens if not any(s in token.readings for s in usual)]
    for scheme in occasional if unread else ():
        own = [token for token in unread if scheme in token.readings]
        evident = any(
            token.readings[scheme].toned or _HARDLY_ENGLISH.fullmatch(text, token.start, token.end)
            for token in own
        )
        if evident or (len(own) > 2 and all(scheme in token.readings for token in tokens)):
            shown += (scheme,)
    return shown


def _by_coverage(schemes: Sequence[Scheme], tokens: Sequence[_Token]) -> Sequence[Scheme]:
    """Those that read more of the tokens come first, and equals keep their order."""
    if all(schemes[0] in token.readings for token in tokens):
        return schemes
    return sorted(schemes, key=lambda scheme: -sum(scheme in token.readings for token in tokens))


def _words(text: str, tokens: Sequence[_Token]) -> Iterator[list[_Token]]:
    word: list[_Token] = []
    for token in tokens:
        if word and not _JOINS.fullmatch(text, word[-1].end, token.start):
            yield word
            word = []
        word.append(token)
    if word:
        yield word


def _read_word(text: str, word: Sequence[_Token], schemes: Sequence[Scheme]) -> list[Spelled]:
    """Where schemes disagree, as on `chiu2`, the one that reads most of the word and line wins."""
    ranked = _by_coverage(schemes, word)
    readings = [next((t.readings[s] for s in ranked if s in t.readings), None) for t in word]
    toned = any(reading.toned for reading in readings if reading)
    if not toned and 2 * readings.count(None) >= len(word):  # As in e-mail.
        return [Spelled(token.start, token.end) for token in word]
    pieces: list[Spelled] = []
    neutral = False
    capitals = in_capitals(text[word[0].start : word[-1].end])
    for (start, end, _), reading in zip(word, readings, strict=True):
        before = text[max(start - 3, 0) : start]
        neutral |= bool(_NEUTRAL_SIGN.search(before) or (pieces and toned and before[-1] == "="))
        written = take_apart(text[start:end]) if reading else None
        if reading is None or written is None:
            pieces.append(Spelled(start, end))
            continue
        syllable, has_sign, zero, known = reading
        case = "upper" if capitals else written.case
        pieces.append(Spelled(start, end, syllable, neutral or zero, has_sign, known, case))
    return pieces


def _span(word: Sequence[Spelled]) -> Span:
    return Span(
        word[0].start,
        word[-1].end,
        legal=all(piece.syllable for piece in word),
        toned=any(piece.toned for piece in word),
        in_capitals=any(piece.case == "upper" for piece in word),
    )
