"""Scoring models on labelled clauses. Tags and readings are scored on the true words."""

from collections.abc import Iterable
from typing import NamedTuple

from tonemill.annotators.text.labelled import LabelledClause
from tonemill.annotators.text.loading import Parts
from tonemill.annotators.text.readings.reader import Reader, Unread
from tonemill.annotators.text.segmentation.words import spans, spans_at
from tonemill.lexicons.dictionaries.lexicon import Lexicon
from tonemill.schemas.words import Token


class Scores(NamedTuple):
    """Percentages, or None where the clauses have no such labels."""

    word_f1: float | None
    tags: float | None
    readings: float | None


def score(clauses: Iterable[LabelledClause], lexicon: Lexicon, parts: Parts) -> Scores:
    reader = Reader(lexicon, parts.readings, parts.standings)
    words: list[bool] = []
    tags: list[bool] = []
    readings: list[bool] = []
    for clause in clauses:
        true = spans(map(len, clause.keys))
        found = spans_at(parts.segmenter.starts(clause.text))
        words += [span in found for span in true] + [span in true for span in found]
        unread = [
            Unread([Token("syllable", character, 0, 0) for character in key], key, key, tag)
            for key, tag in zip(clause.keys, parts.tagger.tag(clause.keys), strict=True)
        ]
        read = reader.read(unread, clause.mark)
        for word, tagged, result in zip(clause.words, unread, read, strict=True):
            tags += [word.tag == tagged.tag] if word.tag else []
            readings += [
                s.reading == r for s, r in zip(result.syllables, word.readings or (), strict=False)
            ]
    return Scores(*(100 * sum(r) / len(r) if r else None for r in (words, tags, readings)))
