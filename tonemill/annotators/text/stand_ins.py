"""One character for each token, so that the models treat Han and romanized text alike."""

from collections.abc import Iterable
from functools import cache

from tonemill.annotators.text.characters import FOREIGN, UNKNOWN, is_han
from tonemill.lexicons.dictionaries.lexicon import Lexicon
from tonemill.schemas.words import Token


class StandIns:
    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._spelling_of = cache(self._usual_spelling)

    def han(self, tokens: Iterable[Token]) -> str:
        return "".join([self._character(token) for token in tokens])

    def _character(self, token: Token) -> str:
        if token.kind == "foreign":
            return FOREIGN
        if is_han(token.text):
            return token.text
        if token.reading is None:
            return UNKNOWN
        # Mandarin's 玩兒 is one syllable of two characters.
        return token.text[0] if is_han(token.text[0]) else self._spelling_of(token.reading)

    def _usual_spelling(self, reading: str) -> str:
        uses = self._lexicon.spellings([reading])
        return max(filter(is_han, uses), key=uses.__getitem__, default=UNKNOWN)
