"""Reading the foreign words that a user's sheet lists, such as Wi-Fi, New York or 卡拉OK."""

from collections.abc import Sequence

from msgspec.structs import replace

from tonemill.annotators.text.normalization.characters import ONLY_HAN
from tonemill.annotators.text.normalization.pieces import Piece
from tonemill.lexicons.dictionaries.lexicon import Lexicon

_MOST_PIECES = 8


class ListedForeignWords:
    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        listed = (word for sheet in lexicon.sheets for word in sheet.words)
        self._words = {_key(word): word for word in listed if not ONLY_HAN.fullmatch(word)}

    def read(self, pieces: list[Piece]) -> list[Piece]:
        """The longest listed word at each place becomes its syllables, if a part is foreign."""
        if not self._words:
            return pieces
        result: list[Piece] = []
        start = 0
        while start < len(pieces):
            size, syllables = self._longest(pieces[start : start + _MOST_PIECES])
            result += syllables
            start += size
        return result

    def _longest(self, pieces: Sequence[Piece]) -> tuple[int, list[Piece]]:
        """How many of the first pieces make a listed word, and what they become."""
        first, kinds = pieces[0], [piece.kind for piece in pieces]
        for size in range(len(pieces), 0, -1):
            if "foreign" not in kinds[:size] or "punctuation" in (first.kind, kinds[size - 1]):
                continue
            text = first.text + "".join(piece.gap + piece.text for piece in pieces[1:size])
            if word := self._words.get(_key(text)):
                whole = replace(first, text=text, end=pieces[size - 1].end)
                return size, whole.read_as(self._lexicon.readings(word)[0], "lexicon")
        return 1, [first]


def _key(word: str) -> str:
    return word.casefold().replace(" ", "").replace("-", "")
