"""Readings in brackets: of a word, as in 匏(pu)仔, or of the whole sentence, after it."""

from collections.abc import Sequence
from itertools import takewhile

from tonemill.annotators.text.normalization.given import GivenReadings
from tonemill.annotators.text.normalization.pairing import Pair
from tonemill.annotators.text.normalization.pieces import Piece

_CLOSING = {"(": ")）", "（": ")）", "[": "]", "［": "］", "〔": "〕", "【": "】"}
_ALTERNATIVES = frozenset("|｜/／")
_LEAST_OF_SENTENCE = 0.7  # Of the text's syllables, for a bracket to be its romanization.


def take_trailing_reading(pieces: list[Piece]) -> tuple[list[Piece], list[Piece]]:
    """The text, and the first of the romanizations that a bracket at its end holds, if any."""
    closing = len(pieces) - 1
    while closing > 0 and pieces[closing].text in ("。", ".", "！", "？", "!", "?"):
        closing -= 1
    outside = (i for i in reversed(range(closing)) if pieces[i].text in _CLOSING)
    opening = next(outside, 0)
    if not opening or pieces[closing].text not in _CLOSING[pieces[opening].text]:
        return pieces, []
    text, inside = pieces[:opening], pieces[opening + 1 : closing]
    said = _first_alternative(inside)
    syllables = sum(piece.kind == "letters" for piece in said)
    spoken = sum(piece.is_syllable for piece in text)
    # One word that is shorter than the text glosses only its end: 去台北市(Tâi-pak-tshī).
    is_one_word = all(piece.gap != " " for piece in said[1:])
    is_reading = (
        any(piece.kind == "han" for piece in text)
        and not any(piece.kind == "han" for piece in inside)
        and syllables > max(sum(piece.kind == "foreign" for piece in said), 1)
        and syllables >= spoken * (1 if is_one_word else _LEAST_OF_SENTENCE)
    )
    return (text + pieces[closing + 1 :], said) if is_reading else (pieces, [])


def apply_inline_glosses(pieces: list[Piece], given: GivenReadings) -> list[Piece]:
    """Drop each bracket that only says how the syllables before it are read, or written."""
    kept: list[Piece] = []
    opening = None
    for piece in pieces:
        if opening is not None and piece.text in _CLOSING[kept[opening].text]:
            gloss = _first_alternative(kept[opening + 1 :])
            if _apply(kept[max(opening - len(gloss), 0) : opening], gloss, given):
                del kept[opening:]
            else:
                kept.append(piece)
            opening = None
            continue
        if piece.text in _CLOSING:
            opening = len(kept)
        kept.append(piece)
    return kept


def _first_alternative(inside: Sequence[Piece]) -> list[Piece]:
    return list(takewhile(lambda piece: piece.text not in _ALTERNATIVES, inside))


def _apply(before: Sequence[Piece], gloss: Sequence[Piece], given: GivenReadings) -> bool:
    if not gloss or len(before) != len(gloss):
        return False
    pairs = list(zip(before, gloss, strict=True))
    kinds = {(written.kind, said.kind) for written, said in pairs}
    if kinds == {("letters", "han")} and all(given.pairer.agrees(b, a) for a, b in pairs):
        for letters, han in pairs:
            letters.kind, letters.text = "han", han.text
            letters.gap = "" if letters.gap == "-" else letters.gap
        return True
    if not kinds <= {("han", "letters"), ("letters", "letters")} or ("han", "letters") not in kinds:
        return False
    # Without a tone mark, (a) may as well be the label of a list.
    toned = any(said.toned for said in gloss)
    agreeing = sum(given.pairer.agrees(written, said) for written, said in pairs)
    if agreeing < (len(pairs) // 2 if toned else len(pairs)):
        return False
    given.copy_readings([Pair(written, [said]) for written, said in pairs], toned=toned)
    return True
