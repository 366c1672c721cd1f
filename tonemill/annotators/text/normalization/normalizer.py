"""The steps of normalization, in order."""

import re

from msgspec import Struct

from tonemill.lexicons.dictionaries.lexicon import Lexicon
from tonemill.schemas.findings.finding import Finding
from tonemill.schemas.settings.normalize import NormalizeSettings
from tonemill.schemas.words import Token


class Normalized(Struct, frozen=True):
    text: str
    tokens: tuple[Token, ...]
    findings: tuple[Finding, ...] = ()


class Normalizer:
    def __init__(self, lexicon: Lexicon, settings: NormalizeSettings | None = None) -> None:
        self.lexicon = lexicon
        self._settings = settings or NormalizeSettings()

    def normalize(
        self, raw: str, romanization: str | None = None, *, segmented: bool = False
    ) -> Normalized:
        """With `segmented`, spaces and nothing else divide the words."""
        if self.lexicon.lang == "phones":
            phones = (m for m in re.finditer(r"\S+", raw) if m[0] != "|")
            tokens = [
                Token("punctuation", m[0], *m.span())
                if m[0] == "sil"
                else Token("syllable", m[0], *m.span(), m[0], "spelling", juncture="split")
                for m in phones
            ]
            return Normalized(" ".join(token.text for token in tokens), tuple(tokens))
        tokens = []
        for m in re.finditer(r"([0-9A-Za-z]+)|(\w)|\S", raw):
            spaced = raw[m.start() - 1 : m.start()].isspace()
            tokens.append(
                Token(
                    "foreign" if m[1] else "syllable" if m[2] else "punctuation",
                    m[0],
                    *m.span(),
                    juncture="split" if spaced else "joined" if segmented and tokens else "open",
                )
            )
        return Normalized(raw, tuple(tokens))
