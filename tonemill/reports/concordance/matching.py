"""Finding where a query matches, among the syllables of a batch."""

from collections.abc import Callable
from fnmatch import fnmatchcase
from functools import cache

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from tonemill.lexicons.dictionaries.scripts import shape_table
from tonemill.lexicons.languages import get_language
from tonemill.lexicons.romanized import read_syllable
from tonemill.reports.concordance.query import ANY_FORM, WORD_FIELDS, Condition, Query, Term

Lengths = NDArray[np.intp]
"""For each syllable, how many syllables match from there on; 0 where there is no match."""


def find(query: Query, syllables: pd.DataFrame) -> list[tuple[int, int]]:
    """The first row of each match and the row after its last. Matches may overlap.

    Beside its own columns, `syllables` has its word's `word`, `pos` and `lang`.
    """
    starts = ends = np.arange(len(syllables))
    for term in query:
        lengths = np.append(_term_lengths(term, syllables), 0)[ends]
        starts, ends = starts[lengths > 0], (ends + lengths)[lengths > 0]
    owners = syllables["utterance_id"].factorize()[0]
    within = owners[starts] == owners[ends - 1]
    return list(zip(starts[within].tolist(), ends[within].tolist(), strict=True))


def _term_lengths(term: Term, syllables: pd.DataFrame) -> Lengths:
    first, *others = (_lengths(condition, syllables) for condition in term)
    for lengths in others:
        first = np.where(first == lengths, first, 0)
    return first


def _lengths(condition: Condition, syllables: pd.DataFrame) -> Lengths:
    fits = [_fits(condition.field, pattern, syllables) for pattern in condition.patterns]
    if condition.field in WORD_FIELDS:
        first = (syllables["position_in_word"] == 0).to_numpy()
        word_numbers = first.cumsum()
        return np.where(first & fits[0], np.bincount(word_numbers)[word_numbers], 0)
    padded = [np.pad(fit, (0, shift))[shift:] for shift, fit in enumerate(fits)]
    return np.where(np.all(padded, axis=0), len(fits), 0)


def _fits(field: str, pattern: str, syllables: pd.DataFrame) -> NDArray[np.bool_]:
    if field == ANY_FORM:
        return _fits("text", pattern, syllables) | _fits("reading", pattern, syllables)
    column, test = _TESTS[field]
    values = syllables[["lang", column]].fillna("")
    # Each distinct value is tested once.
    groups = values.groupby(["lang", column], sort=False).ngroup().to_numpy()
    distinct = values.drop_duplicates().itertuples(index=False)
    return np.array([test(pattern, lang, value) for lang, value in distinct], np.bool_)[groups]


def _same(pattern: str, lang: str, value: str) -> bool:
    return value == pattern or fnmatchcase(value, pattern)


def _same_text(pattern: str, lang: str, text: str) -> bool:
    """Whatever the case of its letters or the shape of its characters, as 臺 and 台."""
    return _same(_fold(pattern, lang), lang, _fold(text, lang))


def _fold(text: str, lang: str) -> str:
    # Case tells one phone from another in SAMPA.
    return text if lang == "phones" else text.casefold().translate(shape_table(lang))


def _same_reading(pattern: str, lang: str, reading: str) -> bool:
    """A pattern without a tone matches every tone."""
    letters = reading.rstrip("0123456789")
    return any(_same(_as_in_tables(pattern, lang), lang, form) for form in (reading, letters))


def _same_surface(pattern: str, lang: str, surface: str) -> bool:
    tone = surface[len(surface.rstrip("0123456789")) :]
    return _same(pattern, lang, tone) or _same_reading(pattern, lang, surface)


@cache
def _as_in_tables(pattern: str, lang: str) -> str:
    """`tsia̍h` and `chiah8` are `tsiah8`. What is no legal syllable stays as it is."""
    piece = read_syllable(pattern, get_language(lang))
    if piece is None or piece.syllable is None:
        return pattern
    if not piece.tone_known:
        return str(piece.syllable._replace(tone="0"))
    return str(piece.syllable if piece.toned else piece.syllable._replace(tone=""))


_TESTS: dict[str, tuple[str, Callable[[str, str, str], bool]]] = {
    "word": ("word", _same_text),
    "tag": ("pos", _same),
    "text": ("text", _same_text),
    "reading": ("reading", _same_reading),
    "tone": ("tone", _same),
    "surface": ("surface", _same_surface),
    "break": ("break_after", _same),
}
