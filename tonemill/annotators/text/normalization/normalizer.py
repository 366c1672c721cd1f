"""The steps of normalization, in order."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from msgspec import Struct

from tonemill.annotators.text.normalization.characters import cleaned
from tonemill.annotators.text.normalization.checks import unread_pieces
from tonemill.annotators.text.normalization.erhua import join_erhua
from tonemill.annotators.text.normalization.given import GivenReadings
from tonemill.annotators.text.normalization.glosses import (
    apply_inline_glosses,
    take_trailing_reading,
)
from tonemill.annotators.text.normalization.han_spelling import HanSpeller
from tonemill.annotators.text.normalization.letters import LetterReader
from tonemill.annotators.text.normalization.pieces import Piece, render
from tonemill.annotators.text.normalization.respelling import Respeller
from tonemill.annotators.text.normalization.scanner import repeat_marked, scan
from tonemill.annotators.text.normalization.spoken_numbers import (
    mark_ranges,
    read_han_digits,
    spell_out_numbers,
)
from tonemill.lexicons.dictionaries.lexicon import Lexicon
from tonemill.lexicons.dictionaries.variants import is_private_use, variants_of
from tonemill.lexicons.languages import get_language
from tonemill.schemas.findings import text as codes
from tonemill.schemas.findings.finding import Finding
from tonemill.schemas.settings.normalize import NormalizeSettings
from tonemill.schemas.utterance import SILENCE
from tonemill.schemas.words import Token

WORD_BOUNDARY = "|"
"""In a transcript of phones."""


class Normalized(Struct, frozen=True):
    text: str
    tokens: tuple[Token, ...]
    findings: tuple[Finding, ...] = ()


class Normalizer:
    """Reads transcripts in the language of its lexicon."""

    def __init__(self, lexicon: Lexicon, settings: NormalizeSettings | None = None) -> None:
        self.lexicon = lexicon
        self._settings = settings or NormalizeSettings()
        self._language = get_language(lexicon.lang)
        self._private_use = variants_of(lexicon.lang).private_use | {
            old: new
            for old, new in lexicon.respellings.items()
            if len(old) == 1 and is_private_use(old)
        }
        self._letters = LetterReader(lexicon, self._language)
        self._given = GivenReadings(lexicon, spoken_tones=self._settings.given_tones == "spoken")
        self._han = HanSpeller(lexicon)
        self._respeller = Respeller(lexicon)

    def normalize(
        self, raw: str, romanization: str | None = None, *, segmented: bool = False
    ) -> Normalized:
        """With `segmented`, spaces and nothing else divide the words."""
        findings: list[Finding]
        if self._language.family == "phones":
            pieces, findings = list(_phones(raw)), []
        else:
            pieces, findings = self._read(raw, romanization, segmented)
        if pieces and all(piece.kind == "punctuation" for piece in pieces):
            findings.append(codes.NOTHING_TO_SAY.found("The transcript has no word."))
        return Normalized(render(pieces), tuple([p.token() for p in pieces]), tuple(findings))

    def _read(
        self, raw: str, romanization: str | None, segmented: bool
    ) -> tuple[list[Piece], list[Finding]]:
        pieces, said = take_trailing_reading(self._scan(raw))
        pieces = self._letters.read(apply_inline_glosses(pieces, self._given))
        if segmented:
            _divide_at_spaces(pieces)
        if self._settings.mandarin_spans and self._language.family != "cmn":
            _mark_mandarin(pieces)
        mark_ranges(pieces)
        amid_han = any(piece.kind == "han" for piece in pieces)

        findings: list[Finding] = []
        if said := (romanization and self._scan(romanization)) or said:
            said = self._letters.read(said, is_romanization=True)
            pieces, findings = self._given.apply(pieces, said)

        read_han_digits(pieces, self.lexicon.lang)
        pieces = spell_out_numbers(pieces, self.lexicon, joined=segmented)
        repeat_marked(pieces)  # A number, or a run of letters, has only now become syllables.
        self._han.spell(pieces, amid_han=amid_han)
        pieces = self._respeller.respell(pieces)
        if self._language.family == "cmn":
            pieces = join_erhua(pieces, self.lexicon)
        return pieces, [*findings, *unread_pieces(pieces, self.lexicon)]

    def _scan(self, raw: str) -> list[Piece]:
        return scan(cleaned(raw, self._private_use), self._language)


def _phones(raw: str) -> Iterator[Piece]:
    for match in re.finditer(r"\S+", raw):
        if match[0] == SILENCE:
            yield Piece("punctuation", SILENCE, *match.span(), " ")
        elif match[0] != WORD_BOUNDARY:
            yield Piece(
                "letters", match[0], *match.span(), " ", match[0], "spelling", juncture="split"
            )


def _divide_at_spaces(pieces: Sequence[Piece]) -> None:
    for previous, piece in pairwise(pieces):
        beside_mark = "punctuation" in (previous.kind, piece.kind)
        piece.juncture = "split" if piece.gap == " " or beside_mark else "joined"


def _mark_mandarin(pieces: Sequence[Piece]) -> None:
    """An opening mark that is never closed starts no span."""
    opening = None
    for index, piece in enumerate(pieces):
        if piece.text == "《":
            opening = index
        elif piece.text == "》" and opening is not None:
            for inside in pieces[opening + 1 : index]:
                inside.lang = "cmn" if inside.kind in ("han", "number") else None
            opening = None
