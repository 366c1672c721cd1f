"""Answer a query of a lexicon: from characters to readings, or from readings to characters."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice, product
from typing import NamedTuple, get_args

from tonemill.annotators.text.normalization.normalizer import Normalizer
from tonemill.lexicons.dictionaries.entry import Entry
from tonemill.lexicons.dictionaries.lexicon import Lexicon, Position
from tonemill.lexicons.languages import get_language
from tonemill.lexicons.romanized import Spelled, diagnose, scan
from tonemill.schemas.errors import DataError

_MOST_COMBINATIONS = 50_000


class CharacterUse(NamedTuple):
    character: str
    reading: str
    positions: Counter[Position]
    """How many words have the character, so read, in each position."""


class Answer(NamedTuple):
    entries: list[Entry]
    uses: list[CharacterUse]

    def rows(self) -> Iterator[Sequence[object]]:
        """A table of the entries and a table of the characters, with an empty row between."""
        if self.entries:
            yield "word", "reading", "count", "tags", "glosses", "source"
        for entry in self.entries:
            reading, tags = " ".join(entry.readings), " ".join(entry.tags)
            yield (
                entry.word,
                reading,
                entry.count or "",
                tags,
                "、".join(entry.glosses),
                entry.source,
            )
        if self.entries and self.uses:
            yield ()
        if self.uses:
            yield "character", "reading", "words", *get_args(Position)
        for character, reading, counts in self.uses:
            yield character, reading, counts.total(), *(counts[p] for p in get_args(Position))


def look_up(query: str, lexicon: Lexicon) -> Answer:
    """A reading may be in any scheme. One without any tone sign stands for all of its tones."""
    answer = _as_written(query.strip(), lexicon)
    if not answer.entries:  # It may be a variant, or have letters in it.
        normalized = _as_written(Normalizer(lexicon).normalize(query).text, lexicon)
        answer = normalized if normalized.entries or normalized.uses else answer
    if answer.entries or answer.uses:
        return answer
    language = get_language(lexicon.lang)
    strangers = [query[p.start : p.end] for p in scan(query, language) if not p.syllable]
    fault = diagnose(strangers[0], language) if len(strangers) == 1 else None
    hint = f" As a syllable, {fault.reason}. Did you mean {fault.nearest}?" if fault else ""
    raise DataError(f"The {lexicon.lang} lexicon has nothing for {query!r}.{hint}")


def _as_written(query: str, lexicon: Lexicon) -> Answer:
    pieces = scan(query, get_language(lexicon.lang))
    letters = sum(character.isalpha() for character in query)
    inside = sum(c.isalpha() for piece in pieces for c in query[piece.start : piece.end])
    if pieces and letters == inside and all(piece.syllable for piece in pieces):
        return _by_reading(pieces, lexicon)
    uses = [
        CharacterUse(character, reading, lexicon.positions(character, reading))
        for character in dict.fromkeys(query)
        for reading, _ in lexicon.character_readings(character)
        if not character.isascii()
    ]
    return Answer(list(lexicon.entries(query)), uses)


def _by_reading(pieces: Sequence[Spelled], lexicon: Lexicon) -> Answer:
    grammar = get_language(lexicon.lang).grammar
    toned = any(piece.toned for piece in pieces)
    choices = [
        [str(syllable._replace(tone=tone)) for tone in grammar.tones_of(syllable.final)]
        if not (toned and piece.tone_known)
        else [str(syllable)]
        for piece in pieces
        if (syllable := piece.syllable)
    ]
    entries = [
        entry
        for readings in islice(product(*choices), _MOST_COMBINATIONS)
        for word in lexicon.words_read(readings)
        for entry in lexicon.entries(word)
        if entry.readings == readings
    ]
    uses = [
        CharacterUse(character, reading, lexicon.positions(character, reading))
        for reading in (choices[0] if len(choices) == 1 else ())
        for character, _ in lexicon.characters(reading)
    ]
    return Answer(sorted(dict.fromkeys(entries), key=lambda entry: -entry.count), uses)
