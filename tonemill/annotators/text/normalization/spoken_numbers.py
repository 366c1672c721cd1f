"""Replacing each expression in digits by the syllables that it is said in."""

from collections.abc import Sequence

from tonemill.annotators.text.normalization.numbers import CONTEXT_CHARACTERS, NumberReader
from tonemill.annotators.text.normalization.numerals import Numerals
from tonemill.annotators.text.normalization.pieces import Piece
from tonemill.lexicons.dictionaries.lexicon import Lexicon
from tonemill.lexicons.dictionaries.scripts import is_simplified

_CONTEXT = 5


def spell_out_numbers(pieces: list[Piece], lexicon: Lexicon, *, joined: bool) -> list[Piece]:
    """With `joined`, the syllables of one expression make one word."""
    if not any(piece.kind == "number" for piece in pieces):
        return pieces
    simplified = lexicon.lang == "cmn" and is_simplified("".join(p.text for p in pieces))
    result: list[Piece] = []
    for index, piece in enumerate(pieces):
        if piece.kind != "number":
            result.append(piece)
            continue
        numerals = Numerals(piece.lang or lexicon.lang, simplified)
        before = _in_han(pieces[max(index - _CONTEXT, 0) : index], lexicon)
        after = _in_han(pieces[index + 1 : index + 1 + _CONTEXT], lexicon)
        said = NumberReader(numerals, before, after).say(piece.text)
        syllables = piece.spelled_out(numerals.syllables(said), "number")
        for syllable in syllables[1:] if joined else ():
            syllable.juncture = "joined"
        result += syllables
    return result


def _in_han(pieces: Sequence[Piece], lexicon: Lexicon) -> str:
    """The `ni5` of `1995-ni5` must be seen as 年."""

    def character(piece: Piece) -> str:
        if piece.kind != "letters":
            return piece.text
        alike = (c for c in CONTEXT_CHARACTERS if (piece.reading,) in lexicon.readings(c)[:2])
        return next(alike, piece.text)

    return "".join(map(character, pieces))
