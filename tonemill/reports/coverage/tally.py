"""Counting words and sounds, a batch at a time. The counts of two batches add up."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from tonemill.lexicons.syllable import tone_of
from tonemill.schemas.words import SpokenSyllable, Word

if TYPE_CHECKING:
    import pandas as pd

_CONTEXT = 20  # Characters on each side of a word in its example.
_SETTLED = ("given", "spelling", "number", "corrected")


class Use(NamedTuple):
    """A word as one utterance has it."""

    lang: str
    text: str
    readings: tuple[str | None, ...]
    listed: bool
    """A dictionary listed it, or the number rules read it, when the text was tagged."""
    settled: bool
    """A person or a rule gave its reading, so no choice was made."""


@dataclass
class Tally:
    uses: Counter[Use] = field(default_factory=Counter)
    examples: dict[tuple[str, str], str] = field(default_factory=dict)
    """By language and word: its first place in the raw text."""
    tone_pairs: Counter[tuple[str, str, str]] = field(default_factory=Counter)
    """By language: the citation tones of neighbours that no punctuation parts."""

    def __iadd__(self, other: "Tally") -> Self:
        self.uses.update(other.uses)
        self.tone_pairs.update(other.tone_pairs)
        for key, example in other.examples.items():
            self.examples.setdefault(key, example)
        return self

    def add(self, lang: str, raw: str, words: Sequence[Word]) -> None:
        """Count one utterance."""
        spoken = [word for word in words if word.syllables]
        for word in spoken:
            sources = {syllable.reading_source for syllable in word.syllables}
            readings = tuple(syllable.reading for syllable in word.syllables)
            listed = word.in_lexicon or "number" in sources
            use = Use(word.lang or lang, word.text, readings, listed, sources <= set(_SETTLED))
            self.uses[use] += 1
            if (use.lang, use.text) not in self.examples:
                start = max(word.char_start - _CONTEXT, 0)
                self.examples[use.lang, use.text] = raw[start : word.char_end + _CONTEXT].strip()
        for first, second in pairwise(_tones(lang, spoken)):
            if first and second:
                self.tone_pairs[lang, first, second] += 1


def _tones(lang: str, words: Sequence[Word]) -> Iterator[str]:
    """Empty where there is no tone to pair with."""
    for word in words:
        for syllable in word.syllables:
            reading = (syllable.reading or "") if word.lang in (None, lang) else ""
            yield tone_of(reading)
        if word.punctuation_after:
            yield ""


def tally_tables(
    utterances: "pd.DataFrame", words: "pd.DataFrame", syllables: "pd.DataFrame"
) -> Tally:
    """Count the rows of the same utterances in three tables."""
    parts: dict[tuple[object, object], list[SpokenSyllable]] = {}
    for row in _rows(syllables, "utterance_id", "word_index", "text", "reading", "reading_source"):
        parts.setdefault(row[:2], []).append(SpokenSyllable(*row[2:]))
    by_utterance: dict[object, list[Word]] = {}
    columns = ("text", "char_start", "char_end", "in_lexicon", "punctuation_after", "lang")
    for row in _rows(words, "utterance_id", "word_index", *columns):
        spoken = tuple(parts.get(row[:2], ()))
        word = Word(**dict(zip(columns, row[2:], strict=True)), syllables=spoken)
        by_utterance.setdefault(row[0], []).append(word)
    tally = Tally()
    for name, lang, raw in _rows(utterances, "utterance_id", "lang", "text_raw"):
        tally.add(lang, raw, by_utterance.get(name, ()))
    return tally


def _rows(frame: "pd.DataFrame", *columns: str) -> Iterator[tuple[Any, ...]]:
    cells = (frame[name].astype(object).where(frame[name].notna(), None) for name in columns)
    return zip(*cells, strict=True)
