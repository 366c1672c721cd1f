"""Replacing variant spellings by the dictionary's, a word at a time."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from tonemill.annotators.text.normalization.lattice import Edge, cheapest_path, stretches
from tonemill.annotators.text.normalization.pieces import Piece
from tonemill.lexicons.dictionaries.lexicon import Lexicon
from tonemill.lexicons.dictionaries.scripts import shape_table
from tonemill.lexicons.dictionaries.variants import variants_of

# A listed word costs 1, so these only decide between ways with as many words.
_UNLISTED = 1.2
_OWN_RESPELLING = 0.9
_STANDARD_RESPELLING = 0.95
_PER_CHANGE = 0.05

_LONGEST_PHRASE = 12
_ALSO_STANDARD = frozenset("臺台鍾倆您妳祂庄菸濕秘〇")
"""Looked up as another shape, but right as they are written: the surname 鍾 is no 鐘."""


@dataclass(frozen=True)
class _Listed:
    spelling: str
    cost: float


class Respeller:
    """Cuts text into the fewest words, so a variant inside a longer word is left alone."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        variants = variants_of(lexicon.lang)
        own = {word for sheet in lexicon.sheets for word in sheet.own_words}
        self._in_words, self._in_context = variants.in_words, variants.in_context
        standard = variants.words | {word: word for word in variants.exceptions}
        self._whole = {
            old: _Listed(new, _STANDARD_RESPELLING)
            for old, new in standard.items()
            if old not in own
        } | {old: _Listed(new, _OWN_RESPELLING) for old, new in lexicon.respellings.items()}
        self._longest = max(map(len, self._whole), default=0)
        # Simplified and traditional Mandarin are both standard, and stay as they are.
        self._keeps_shapes = lexicon.lang == "cmn"
        shapes = () if self._keeps_shapes else shape_table(lexicon.lang).items()
        self._suspects = {
            *self._in_words,
            *self._in_context,
            *(old[0] for old in self._whole),
            *(chr(code) for code, _ in shapes),
            *(form for _, form in shapes if form not in lexicon.words),
        }

    def respell(self, pieces: list[Piece]) -> list[Piece]:
        if self._suspects.isdisjoint([piece.text for piece in pieces]):
            return pieces
        result: list[Piece] = []
        for is_han, run in stretches(pieces, lambda piece: piece.kind == "han" and not piece.lang):
            if is_han and not self._suspects.isdisjoint(piece.text for piece in run):
                for edge in cheapest_path(run, self._edges):
                    result += _rewritten(run[edge.start : edge.end], edge.spelling)
            else:
                result += run
        return result

    def _edges(self, run: Sequence[Piece], start: int) -> Iterator[Edge]:
        yield Edge(start, start + 1, _UNLISTED)
        yield from self._listed_words(run, start)
        yield from self._phrases(run, start)
        for end in range(start + 1, min(start + self._longest, len(run)) + 1):
            listed = self._whole.get("".join(piece.text for piece in run[start:end]))
            if listed and self._agrees(run[start:end], listed.spelling):
                yield Edge(start, end, listed.cost, listed.spelling)

    def _phrases(self, run: Sequence[Piece], start: int) -> Iterator[Edge]:
        text = "".join(piece.text[0] for piece in run[start : start + _LONGEST_PHRASE])
        for variant, (standard, pattern) in self._in_context.items():
            if variant in text and (phrase := re.match(pattern, text)):
                end, spelling = start + phrase.end(), phrase[0].replace(variant, standard)
                if self._agrees(run[start:end], spelling):
                    yield Edge(start, end, _STANDARD_RESPELLING, spelling)

    def _listed_words(self, run: Sequence[Piece], start: int) -> Iterator[Edge]:
        spellings = [("", 0)]
        for end in range(start + 1, len(run) + 1):
            written = run[end - 1].text
            options = dict.fromkeys((written, self._in_words.get(written, written)))
            spellings = [(s + c, n + (c != written)) for s, n in spellings for c in options]
            for spelling, changes in spellings:
                headword = self._lexicon.headword(spelling)
                if not headword or len(headword) != end - start:
                    continue
                if not changes or (end > start + 1 and self._agrees(run[start:end], headword)):
                    cost = 1 + _PER_CHANGE * changes
                    yield Edge(start, end, cost, self._preferred(spelling, headword))
            spellings = [item for item in spellings if self._lexicon.begins_word(item[0])]
            if not spellings:
                return

    def _preferred(self, spelling: str, headword: str) -> str:
        if self._keeps_shapes:
            return spelling
        pairs = zip(spelling, headword, strict=True)
        return "".join(ours if ours in _ALSO_STANDARD else theirs for ours, theirs in pairs)

    def _agrees(self, pieces: Sequence[Piece], spelling: str) -> bool:
        """Whether the new characters can be read as the writer said that the old ones are."""
        if len(spelling) != len(pieces):
            return not any(piece.source == "given" for piece in pieces)
        return all(
            piece.reading is None
            or piece.text == character
            or piece.reading in dict(self._lexicon.character_readings(character))
            for piece, character in zip(pieces, spelling, strict=True)
        )


def _rewritten(pieces: list[Piece], spelling: str | None) -> list[Piece]:
    if spelling is None:
        return pieces
    if len(spelling) == len(pieces):
        for piece, character in zip(pieces, spelling, strict=True):
            piece.text = character
        return pieces
    whole = Piece("han", "", pieces[0].start, pieces[-1].end, pieces[0].gap)
    whole.juncture = pieces[0].juncture
    return whole.spelled_out([(character, None) for character in spelling])
