"""Cutting cleaned text into pieces, and reading what its hyphens and spaces say."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import pairwise

from tonemill.annotators.text.normalization.characters import (
    DESCRIBED,
    HAN,
    ONLY_HAN,
    Traced,
    description_end,
)
from tonemill.annotators.text.normalization.number_patterns import NUMBER
from tonemill.annotators.text.normalization.pieces import Gap, Kind, Piece
from tonemill.lexicons import romanized
from tonemill.lexicons.language import Language

_NEXT = re.compile(
    rf"(?P<han>[{HAN}\ufffd□〓])"  # The last three stand for a character that was lost.
    rf"|(?P<number>{NUMBER})|(?P<foreign>々|(?:[^\W\d_々{HAN}][\u0300-\u036f]*)+)|\S"
)
_HAS_LETTERS = re.compile(rf"[^\W\d_{HAN}]")
_SEPARATOR = re.compile(r"\s*(?:-+|[='’](?=\w))?\s*")
_DASHES = re.compile("-+")
_KINDS: dict[str | None, Kind] = {"number": "number", "han": "han", "foreign": "foreign"}
_IN_LETTERS = ("letters", "foreign")
_REPEAT_MARK = "々"

# `--` between Han characters is a dash, unless one of these follows it.
_OFTEN_NEUTRAL = frozenset(
    "矣啊啦喔咧呢嘛哦乎的个仔人我你伊咱阮恁𪜶來去起出入落轉過倒著掉死一無未哩裡先月年日"
)
_NEUTRAL_PAIRS = re.compile("[起出入落轉過倒][來去]|一[下寡]|先生")


def scan(traced: Traced, language: Language) -> list[Piece]:
    """Every piece in order, with `gap`, `neutral` and `juncture` as the writing shows them."""
    text = traced.text
    spelled = romanized.scan(text, language) if _HAS_LETTERS.search(text) else ()
    by_start = {piece.start: piece for piece in spelled}
    pieces: list[Piece] = []
    position = 0
    while (start := _end_of_separator(text, position)) < len(text):
        piece, end = _piece_at(traced, start, by_start.get(start))
        previous = pieces[-1] if pieces else None
        gap = _gap(text[position:start], previous, piece, language)
        if gap is None:  # The hyphens are punctuation, or the sign of a number.
            start = _after_spaces(text, position)
            piece, end = _piece_at(traced, start, None)
            gap = " " if start > position else ""
        piece.gap = gap
        pieces.append(piece)
        position = end
        if han := ONLY_HAN.match(text, end):  # Most text is such runs, which need no decisions.
            position = han.end()
            places = zip(han[0], traced.places[end:position], strict=True)
            pieces += [Piece("han", character, place, place + 1) for character, place in places]
    if (start := _after_spaces(text, position)) < len(text):
        dash = text[start:].rstrip()
        span = traced.span(start, start + len(dash))
        pieces.append(Piece("punctuation", dash, *span, " " if start > position else ""))
    repeat_marked(pieces)
    _mark_junctures(pieces)
    return pieces


def repeat_marked(pieces: list[Piece]) -> None:
    """Write the syllable before each 々 in its place."""
    for index in [index for index, piece in enumerate(pieces) if piece.text == _REPEAT_MARK]:
        previous, piece = pieces[index - 1], pieces[index]
        if not index or not previous.is_syllable:
            continue
        piece.kind, piece.text, piece.fault = previous.kind, previous.text, previous.fault
        piece.reading, piece.source, piece.toned = previous.reading, previous.source, previous.toned
        if piece.kind == "letters":  # Letters must not run together with their neighbours.
            piece.gap = piece.gap or "-"
            for following in pieces[index + 1 : index + 2]:
                following.gap = following.gap or (" " if following.kind in _IN_LETTERS else "")


def hyphenated_words(pieces: list[Piece]) -> Iterator[list[Piece]]:
    """Runs of pieces in letters that hyphens join, or that nothing parts."""
    word: list[Piece] = []
    for piece in pieces:
        in_letters = piece.kind in _IN_LETTERS
        if word and (piece.gap == " " or not in_letters):
            yield word
            word = []
        if in_letters:
            word.append(piece)
    if word:
        yield word


def _end_of_separator(text: str, position: int) -> int:
    match = _SEPARATOR.match(text, position)
    return match.end() if match else position


def _after_spaces(text: str, position: int) -> int:
    while position < len(text) and text[position].isspace():
        position += 1
    return position


def _piece_at(traced: Traced, start: int, spelled: romanized.Spelled | None) -> tuple[Piece, int]:
    kind, end = _extent(traced.text, start, spelled)
    written = traced.text[start:end]
    if kind == "han":
        return Piece(kind, DESCRIBED.get(written, written), *traced.span(start, end)), end
    piece = Piece(kind, unicodedata.normalize("NFC", written), *traced.span(start, end))
    if spelled and spelled.syllable:
        piece.reading = str(spelled.syllable)
        piece.source = "spelling" if spelled.tone_known else "guess"
        piece.neutral, piece.toned = spelled.neutral, spelled.toned and spelled.tone_known
    return piece, end


def _extent(text: str, start: int, spelled: romanized.Spelled | None) -> tuple[Kind, int]:
    if spelled and spelled.syllable:
        return "letters", spelled.end
    if "\u2ff0" <= text[start] <= "\u2ffb" and (end := description_end(text, start)):
        return "han", end
    match = _NEXT.match(text, start)
    assert match is not None
    if spelled and (match.lastgroup != "number" or spelled.end > match.end()):
        return "foreign", spelled.end
    if match.lastgroup is None and (dashes := _DASHES.match(text, start)):
        return "punctuation", dashes.end()
    return _KINDS.get(match.lastgroup, "punctuation"), match.end()


def _gap(between: str, previous: Piece | None, piece: Piece, language: Language) -> Gap | None:
    """What stands between two pieces; None if that is a piece itself."""
    sign = between.strip()
    if not sign:
        return " " if between else ""
    after_word = previous is not None and previous.kind != "punctuation"
    set_off = between[0].isspace() and between[-1].isspace()
    if piece.kind == "punctuation" or set_off or (piece.kind == "number" and between == " -"):
        return None
    kinds = {piece.kind, previous.kind if previous else None}
    if sign == "--":
        neutral = piece.kind == "letters" or (piece.text in _OFTEN_NEUTRAL and after_word)
        return "--" if neutral and language.family == "nan" else None
    if sign == "=":
        return "--" if piece.neutral else None
    if sign == "-" and after_word:
        neutral = previous is not None and _continues_neutral(previous, piece)
        return "-" if neutral or "letters" in kinds or kinds == {"foreign"} else None
    return "-" if sign in "'’" and kinds == {"letters"} and between == sign else None


def _continues_neutral(previous: Piece, piece: Piece) -> bool:
    """As 來 does in 走--出來."""
    return previous.gap == "--" and bool(_NEUTRAL_PAIRS.fullmatch(previous.text + piece.text))


def _mark_junctures(pieces: list[Piece]) -> None:
    spoken = ((a, b) for a, b in pairwise(pieces) if a.is_syllable and b.is_syllable)
    # Some writers put a space after every syllable, and then spaces say nothing about words.
    words_are_spaced = any(b.gap != " " and a.kind == b.kind for a, b in spoken)
    for previous, piece in pairwise(pieces):
        if piece.gap == "--":
            piece.neutral, piece.juncture = True, "split"
        elif piece.gap == " ":
            same_script = previous.kind == piece.kind and piece.is_syllable
            piece.juncture = "split" if same_script and words_are_spaced else "open"
        elif piece.gap == "-" or previous.kind == piece.kind == "letters":
            piece.juncture = "open" if previous.kind == "number" else "joined"
            piece.neutral |= previous.neutral and piece.gap == "-"
        elif _continues_neutral(previous, piece):
            piece.neutral = True
    if pieces and pieces[0].gap == "--":
        pieces[0].neutral = True
