"""The working form of a token, which each step of normalization fills in or replaces."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Literal

from msgspec import Struct

from tonemill.schemas.words import ReadingSource, Token

Kind = Literal["han", "letters", "number", "foreign", "punctuation"]
"""`han` and `letters` are one syllable each. A `number` lasts until it is spelled out."""

Gap = Literal["", " ", "-", "--"]
Juncture = Literal["open", "joined", "split"]


class Piece(Struct):
    kind: Kind
    text: str
    start: int
    end: int
    gap: Gap = ""
    """What the normalized text has before this piece."""
    reading: str | None = None
    source: ReadingSource | None = None
    given_tone: str | None = None
    neutral: bool = False
    juncture: Juncture = "open"
    lang: str | None = None
    toned: bool = False
    """A tone mark or digit was written."""
    fault: str | None = None
    """Why these letters are no syllable."""

    @property
    def is_syllable(self) -> bool:
        return self.kind in ("han", "letters")

    def spelled_out(
        self, syllables: Sequence[tuple[str, str | None]], source: ReadingSource | None = None
    ) -> list["Piece"]:
        """Syllables of these texts and readings, which stand for this piece and share its span."""
        pieces = [
            Piece(
                "han",
                text,
                self.start,
                self.end,
                "",
                reading,
                source if reading else None,
                lang=self.lang,
            )
            for text, reading in syllables
        ]
        pieces[0].gap, pieces[0].juncture = self.gap, self.juncture
        return pieces

    def read_as(self, readings: Sequence[str], source: ReadingSource) -> list["Piece"]:
        """A foreign word as one word of these syllables, which share its letters among them.

        Where they are more than its letters, as for `3D`, each is written as its reading.
        """
        cuts = [len(self.text) * index // len(readings) for index in range(len(readings) + 1)]
        shares = [self.text[start:end] for start, end in pairwise(cuts)]
        texts = shares if all(map(str.strip, shares)) else readings
        pieces = self.spelled_out(list(zip(texts, readings, strict=True)), source)
        for piece in pieces[1:]:
            piece.juncture = "joined"
        return pieces

    def make_foreign(self) -> None:
        self.kind, self.reading, self.source, self.neutral = "foreign", None, None, False

    def token(self) -> Token:
        return Token(
            self.kind if self.kind == "foreign" or self.kind == "punctuation" else "syllable",
            self.text,
            self.start,
            self.end,
            self.reading,
            self.source,
            self.given_tone,
            self.neutral,
            self.juncture,
            self.lang,
        )


def render(pieces: list[Piece]) -> str:
    return "".join([piece.gap + piece.text for piece in pieces]).lstrip(" ")
