"""What a person should know about the pieces that have no reading."""

from collections.abc import Iterable, Iterator, Sequence

from tonemill.annotators.text.normalization.pieces import Piece
from tonemill.lexicons.dictionaries.lexicon import Lexicon
from tonemill.lexicons.dictionaries.variants import is_private_use
from tonemill.schemas.findings import text as codes
from tonemill.schemas.findings.finding import Finding

_OFTEN_SPOKEN = frozenset("+=＝×÷±−≠≈≤≥≦≧&＆%‰$€£¥℃°○◯")
_MOST_LISTED = 5
_LONGEST_ITEM = 100


def listing(items: Iterable[str]) -> str:
    """The distinct items, kept short enough for a message."""
    distinct = list(dict.fromkeys(items))
    shown = (
        i if len(i) <= _LONGEST_ITEM else f"{i[:_LONGEST_ITEM]}…" for i in distinct[:_MOST_LISTED]
    )
    rest = len(distinct) - _MOST_LISTED
    return ", ".join(shown) + (f", and {rest} more" if rest > 0 else "")


def illegal_syllables(pieces: Iterable[Piece], where: str) -> Iterator[Finding]:
    for text, fault in {piece.text: piece.fault for piece in pieces if piece.fault}.items():
        yield codes.ILLEGAL_SYLLABLE.found(f"{text!r} in the {where} is no syllable: {fault}.")


def unread_pieces(pieces: Sequence[Piece], lexicon: Lexicon) -> Iterator[Finding]:
    unread = [p.text for p in pieces if p.kind == "han" and not p.reading and not p.lang]
    unknown = [text for text in unread if not lexicon.can_read(text)]
    if private := [_code_point(text) for text in unknown if is_private_use(text[0])]:
        yield codes.PRIVATE_USE_CHARACTER.found(f"No table maps {listing(private)}.")
    if others := [_named(text) for text in unknown if not is_private_use(text[0])]:
        yield codes.UNREADABLE_CHARACTER.found(f"No reading is known for {listing(others)}.")
    if foreign := [repr(piece.text) for piece in pieces if piece.kind == "foreign"]:
        yield codes.FOREIGN_WORD.found(f"No reading is known for {listing(foreign)}.")
    if signs := [piece.text for piece in pieces if piece.text in _OFTEN_SPOKEN]:
        yield codes.UNSPOKEN_SIGN.found(f"Nothing is said for {listing(signs)}.")
    yield from illegal_syllables(pieces, "text")


def _named(text: str) -> str:
    return f"{text} ({_code_point(text)})" if len(text) == 1 else text


def _code_point(character: str) -> str:
    return f"U+{ord(character):04X}"
