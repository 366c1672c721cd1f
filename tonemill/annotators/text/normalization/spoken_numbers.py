"""Replacing each expression in digits by the syllables that it is said in."""

import re
from collections.abc import Sequence

from tonemill.annotators.text.normalization.numbers import CONTEXT_CHARACTERS, NumberReader
from tonemill.annotators.text.normalization.numerals import Numerals
from tonemill.annotators.text.normalization.pieces import Piece
from tonemill.lexicons.dictionaries.lexicon import Lexicon
from tonemill.lexicons.dictionaries.scripts import is_simplified

_CONTEXT = 8  # Pieces on each side of a number.
_RANGE_MARKS = frozenset("-–~～")
_FIRST_OF_RANGE = re.compile(r"[0-9](?P<unit>(?:[^\W\d]|[%℃°]){0,2})$")
_DIGIT = "[〇零空一二三四五六七八九]"
_HAN_DIGITS = re.compile(
    f"(?<!{_DIGIT})[一二]{_DIGIT}{{3}}(?=年)"  # A year.
    f"|[〇零空]{_DIGIT}{{6,}}"  # A phone number.
    "|(?<=[百千萬])空(?=[一二兩三四五六七八九])"  # The zero inside a count.
)
_AS_DIGITS = str.maketrans("〇零空一二三四五六七八九", "000123456789")


def mark_ranges(pieces: Sequence[Piece]) -> None:
    """Make the mark of 3點~5點 a number, which is said 到. A hyphen needs a unit on both sides."""
    for index, piece in enumerate(pieces[:-1]):
        if piece.text not in _RANGE_MARKS or pieces[index + 1].kind != "number":
            continue
        first = _FIRST_OF_RANGE.search("".join(p.text for p in pieces[max(index - 3, 0) : index]))
        last = "".join(p.text for p in pieces[index + 1 : index + 5])
        if first and (piece.text in "~～" or any(unit in last for unit in first["unit"])):
            piece.kind, piece.gap = "number", ""
            pieces[index + 1].gap = ""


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
        said = NumberReader.between(numerals, before, after).say(piece.text)
        syllables = piece.spelled_out(numerals.syllables(said), "number")
        for syllable in syllables[1:] if joined else ():
            syllable.juncture = "joined"
        result += syllables
    return result


def read_han_digits(pieces: Sequence[Piece], lang: str) -> None:
    """Taigi reads 一九八九年 as it reads 1989年, though each character alone is colloquial."""
    numerals = Numerals(lang)
    if not numerals.is_taigi:
        return
    open_han = [p.text[0] if p.kind == "han" and not (p.reading or p.lang) else " " for p in pieces]
    for match in _HAN_DIGITS.finditer("".join(open_han)):
        syllables = numerals.syllables(match[0].translate(_AS_DIGITS))
        for piece, (_, reading) in zip(pieces[match.start() : match.end()], syllables, strict=True):
            piece.reading, piece.source = reading, "number"


def _in_han(pieces: Sequence[Piece], lexicon: Lexicon) -> str:
    """The `ni5` of `1995-ni5` must be seen as 年."""

    def character(piece: Piece) -> str:
        if piece.kind != "letters":
            return piece.text
        alike = (c for c in CONTEXT_CHARACTERS if (piece.reading,) in lexicon.readings(c)[:2])
        return next(alike, piece.text)

    return "".join(map(character, pieces))
