"""Mandarin's suffix 兒, which is no syllable: 玩兒 is one, `wanr2`."""

from tonemill.annotators.text.normalization.pieces import Piece
from tonemill.lexicons.dictionaries.lexicon import Lexicon
from tonemill.lexicons.syllable import letters_of, tone_of

ERHUA = ("兒", "儿")

# 兒 means "child" after and before these. The dictionary's tones do not tell the two apart.
_CHILD_AFTER = frozenset("女婴幼孤健胎男孙侄宠育患少妻托生弃乳养潮血运浪产")
_CHILD_BEFORE = frozenset("子童女科孙媳歌戏时郎化茶")
_COMMON_STEMS = frozenset(
    "这那哪点会玩块事门孩味空活劲弯边样天头伙们片曲画盖眼院道气份伴字今明昨花鸟歌球"
)


def is_rhotic(reading: str | None) -> bool:
    letters = letters_of(reading or "")
    return letters.endswith("r") and letters != "er"


def with_r(reading: str) -> str:
    return f"{letters_of(reading)}r{tone_of(reading)}"


def possible_suffixes(word: str, lang: str) -> int:
    """How many characters of a word may have no syllable of their own."""
    return sum(map(word[1:].count, ERHUA)) if lang == "cmn" else 0


def absorb(stem: Piece, suffix: Piece) -> None:
    stem.text, stem.end = stem.text + suffix.text, suffix.end


def join_erhua(pieces: list[Piece], lexicon: Lexicon) -> list[Piece]:
    """Join each 兒 that no romanization has settled to its stem, where it is the suffix."""
    if not any(piece.text in ERHUA for piece in pieces):
        return pieces
    text = "".join(p.text if p.kind == "han" and len(p.text) == 1 else " " for p in pieces)
    joined: list[Piece] = []
    for index, piece in enumerate(pieces):
        unsettled = piece.text in ERHUA and not piece.reading and not piece.gap and index > 0
        if unsettled and (reading := _stem_reading(text, index, lexicon)):
            absorb(joined[-1], piece)
            joined[-1].reading, joined[-1].source = with_r(reading), "lexicon"
        else:
            joined.append(piece)
    return joined


def _stem_reading(text: str, index: int, lexicon: Lexicon) -> str | None:
    stem, following = lexicon.key(text[index - 1]), lexicon.key(text[index + 1 : index + 2])
    if stem in _CHILD_AFTER or stem in (" ", "儿") or following in _CHILD_BEFORE:
        return None
    words = (text[start : index + 1] for start in range(max(index - 4, 0), index))
    if listed := next(filter(None, map(lexicon.readings, words)), None):
        is_idiom = len(listed[0]) > 3 and listed[0][-1] == "er2"
        reading = None if is_idiom or stem == "小" else listed[0][-2]
    else:
        reading = lexicon.readings(stem)[0][0] if stem in _COMMON_STEMS else None
    return reading if reading and not letters_of(reading).endswith("r") else None
