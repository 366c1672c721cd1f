"""Deciding what words in letters are: syllables, a mistyped syllable, or another language."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import pairwise

from tonemill.annotators.text.normalization.foreign_words import ListedForeignWords
from tonemill.annotators.text.normalization.missing_tones import ToneRestorer
from tonemill.annotators.text.normalization.pieces import Piece
from tonemill.annotators.text.normalization.scanner import hyphenated_words
from tonemill.annotators.text.normalization.toneless import Cut, TonelessWords
from tonemill.lexicons.dictionaries.english import is_common_english, is_english
from tonemill.lexicons.dictionaries.lexicon import Lexicon
from tonemill.lexicons.language import Language
from tonemill.lexicons.romanized import diagnose
from tonemill.lexicons.syllable import Syllable
from tonemill.schemas.words import ReadingSource

_LONGEST_TYPO = 11  # In characters. A longer word was not meant as one syllable.
_RUN_TOGETHER = re.compile(r"[^\W\d_](?:[^\W\d_A-Z]|[\u0300-\u036f]){2,}")
_LOOKS_TONED = re.compile(r"[A-Za-z]?[a-z]{1,7}N?[0-9]{1,3}|[A-Za-z]{1,8}[ˊˇˋ]|.*[\u030d\u0358ⁿ].*")
_ACCENTED = re.compile("[\u00c0-\u024f\u0300-\u036f\u1e00-\u1eff]")


class LetterReader:
    def __init__(self, lexicon: Lexicon, language: Language) -> None:
        self._language = language
        self._toneless = TonelessWords(lexicon, language)
        self._tones = ToneRestorer(lexicon, self._toneless)
        self._listed = ListedForeignWords(lexicon)

    def read(self, pieces: list[Piece], *, is_romanization: bool = False) -> list[Piece]:
        """In a romanization every word is meant as syllables, whatever English it resembles."""
        if not any(piece.kind in ("letters", "foreign") for piece in pieces):
            return pieces
        if not is_romanization:
            pieces = self._listed.read(pieces)
        pieces = [new for piece in pieces for new in self._split(piece, is_romanization)]
        pieces = _without_apostrophes(pieces)
        toned = any(piece.toned for piece in pieces)
        for word in hyphenated_words(pieces):
            self._find_faults(word, toned, is_romanization)
        if not is_romanization:
            amid_han = any(piece.kind == "han" for piece in pieces)
            self._set_english_aside(pieces, toned, amid_han)
            pieces = self._listed.read(pieces)  # The A of 維他命A is foreign only now.
            self._tones.restore(pieces, unmarked_line=not toned and not amid_han)
        return pieces

    def _set_english_aside(self, pieces: list[Piece], toned: bool, amid_han: bool) -> None:
        """The `in` of `Made in Taiwan` and the `A` of `維他命A` are no syllables."""
        words = (word for word in hyphenated_words(pieces) if len(word) == 1)
        lone = [piece for (piece,) in words if piece.kind == "letters" and not piece.toned]
        if not toned:
            is_mandarin = amid_han and self._language.family == "cmn"
            for piece in lone if is_mandarin else _abbreviations(pieces, lone, amid_han):
                piece.make_foreign()
        doubtful = set(map(id, lone))
        indices = [index for index, piece in enumerate(pieces) if id(piece) in doubtful]
        # Where tones are written, a syllable may well stand beside one English word.
        for index in (*indices, *reversed(indices)):
            amid_english = _english_neighbours(pieces, index) >= (2 if toned else 1)
            if amid_english and is_common_english(pieces[index].text):
                pieces[index].make_foreign()

    def _find_faults(self, word: Sequence[Piece], toned: bool, is_romanization: bool) -> None:
        """A word that is no syllable was meant as one if it has a tone or is joined to one."""
        joined = any(piece.toned for piece in word)
        for piece in (piece for piece in word if piece.kind == "foreign"):
            accented = _ACCENTED.search(piece.text) and not is_english(_unaccented(piece.text))
            in_word = joined or (is_romanization and len(word) > 1)
            meant = in_word or (accented and toned) or _LOOKS_TONED.fullmatch(piece.text)
            fault = (
                diagnose(piece.text, self._language)
                if meant and len(piece.text) <= _LONGEST_TYPO
                else None
            )
            if fault and _is_near(piece.text, fault.nearest):
                nearest = self._language.spell(fault.nearest, self._language.usual[0].name)
                piece.kind = "letters"
                piece.fault = f"{fault.reason}. The nearest legal syllable is {nearest!r}"

    def _cut(self, piece: Piece, is_romanization: bool) -> Cut | None:
        """A listed word, or else letters that are no English and cut well."""
        if piece.kind != "foreign" or not _RUN_TOGETHER.fullmatch(piece.text):
            return None
        plain = _unaccented(piece.text)
        if plain == piece.text and not is_romanization and is_common_english(plain):
            return None
        cut = self._toneless.split(piece.text)
        if cut is None or len(cut.ends) == 1:
            return None
        if self._toneless.readings(cut.letters):
            return cut
        doubtful = _is_choppy(cut.ends) or (not is_romanization and is_english(plain))
        return None if doubtful else cut

    def _split(self, piece: Piece, is_romanization: bool) -> Iterator[Piece]:
        cut = self._cut(piece, is_romanization)
        if cut is None:
            yield piece
            return
        exact = piece.end - piece.start == len(piece.text)
        source: ReadingSource = "spelling" if any(s.toned for s in cut.syllables) else "guess"
        for (start, end), read in zip(pairwise((0, *cut.ends)), cut.syllables, strict=True):
            span = (piece.start + start, piece.start + end) if exact else (piece.start, piece.end)
            part = Piece("letters", piece.text[start:end], *span, "-", str(read.syllable), source)
            part.toned, part.neutral, part.juncture = read.toned, piece.neutral, "joined"
            if not start:
                part.gap, part.juncture = piece.gap, piece.juncture
            yield part


def _without_apostrophes(pieces: Sequence[Piece]) -> list[Piece]:
    """The apostrophe of `Xi'anshi` parts syllables, which shows only once its runs are split."""
    kept: list[Piece] = []
    for piece in pieces:
        if piece.kind == "letters" and not piece.gap and len(kept) > 1:
            syllable, mark = kept[-2:]
            if syllable.kind == "letters" and mark.text in ("'", "’") and not mark.gap:
                kept.pop()
                piece.gap, piece.juncture = "-", "joined"
        kept.append(piece)
    return kept


def _abbreviations(pieces: Sequence[Piece], lone: Sequence[Piece], amid_han: bool) -> list[Piece]:
    """Capitals that are all the romanization there is: `維他命A`, or `OK` by itself."""
    capitals = [piece for piece in lone if piece.text.isupper()]
    if len(capitals) < sum(piece.kind == "letters" for piece in pieces):
        return []
    return capitals if amid_han or (len(capitals) == 1 and len(capitals[0].text) > 1) else []


def _english_neighbours(pieces: Sequence[Piece], index: int) -> int:
    before = pieces[max(index - 1, 0) : index] if pieces[index].gap == " " else ()
    after = [piece for piece in pieces[index + 1 : index + 2] if piece.gap == " "]
    return sum(piece.kind == "foreign" and is_english(piece.text) for piece in (*before, *after))


def _is_near(written: str, nearest: Syllable) -> bool:
    """`mp3` and `Beyoncé` are far from any syllable, and so are no typing errors."""
    letters = sum(map(str.isalpha, written))
    has_vowel = re.search("[aeiouv]|ng|[^\x00-\x7f]", written.lower())
    return bool(has_vowel) and letters <= len(nearest.initial + nearest.final) + 2


def _is_choppy(ends: Sequence[int]) -> bool:
    """Almost any letters can be cut into syllables of one letter, such as a, m and i."""
    sizes = [end - start for start, end in pairwise((0, *ends))]
    return 2 * sizes.count(1) > len(sizes)


def _unaccented(word: str) -> str:
    return unicodedata.normalize("NFD", word).encode("ascii", "ignore").decode()
