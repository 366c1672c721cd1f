"""Respell a text from one scheme into another."""

import re
from collections import Counter
from functools import lru_cache

from tonemill.lexicons.language import Language
from tonemill.lexicons.languages import get_language
from tonemill.lexicons.romanized import AUTO, Spelled, scan
from tonemill.lexicons.spelling.runs import ends_with_sign, starts_with_vowel
from tonemill.lexicons.spelling.scheme import Scheme
from tonemill.lexicons.spelling.tokens import HYPHENS
from tonemill.lexicons.spelling.written import Case, in_capitals, recase
from tonemill.lexicons.syllable import NEUTRAL_TONE, Syllable

_NEUTRAL_SIGN = "--"


def convert(text: str, *, lang: str, to: str, source: str = AUTO) -> str:
    """Respell every syllable of `text` in the scheme `to`, and keep everything else as it is.

    >>> convert("Góa beh khì Tâi-pak.", lang="nan", to="tailo-number")
    'Gua2 beh4 khi3 Tai5-pak4.'

    With `source="auto"` each line may mix schemes. A syllable that `to` has no letters for is
    kept. Raises UsageError for an unknown language or scheme.
    """
    return "\n".join(map(Converter(lang, to, source).convert, text.split("\n")))


class Converter:
    """Converts line after line, and counts the syllables that the target cannot write."""

    def __init__(self, lang: str, to: str, source: str = AUTO) -> None:
        self._language = get_language(lang)
        self._target = self._language.scheme(to)
        self._source = source
        self.unwritable: Counter[str] = Counter()
        self.convert("")  # A wrong source is refused before any input is waited for.

    def convert(self, line: str) -> str:
        pieces = scan(line, self._language, self._source)
        capitals = in_capitals(line)
        parts: list[str] = []
        previous = Spelled(0, 0)
        for piece in pieces:
            gap, typed = line[previous.end : piece.start], line[piece.start : piece.end]
            case = "upper" if capitals else piece.case
            if piece.syllable is None:
                parts += gap, typed
            elif spelling := _spell(_as_written(piece, self._language), self._target, case):
                if piece.neutral and self._language.family != "cmn":
                    gap = _neutral_gap(gap, previous)
                if previous.syllable and not gap:
                    gap = _joiner(parts[-1], spelling, self._target)
                parts += gap, spelling
            else:
                self.unwritable[typed] += 1
                parts += gap, typed
            previous = piece
        return "".join(parts) + line[previous.end :]


def _as_written(piece: Spelled, language: Language) -> Syllable:
    """`lah0` keeps its 0, since its citation tone was never given. Mandarin's 0 is its 5."""
    assert piece.syllable is not None
    if piece.tone_known or language.family == "cmn":
        return piece.syllable
    return piece.syllable._replace(tone=NEUTRAL_TONE)


@lru_cache(maxsize=1 << 15)
def _spell(syllable: Syllable, target: Scheme, case: Case) -> str | None:
    spelling = target.spell(syllable)
    return recase(spelling, case) if spelling and target.has_capitals else spelling


def _neutral_gap(gap: str, previous: Spelled) -> str:
    """Put `--` where the neutral tone was written `=`, `·` or 0."""
    gap = gap.removesuffix("·")
    joined = len(gap) < 2 and gap in HYPHENS + "="
    if re.search(f"[{HYPHENS}]{{2}}", gap[-2:]) or (joined and previous.neutral):
        return gap
    return (gap if not joined else "") + _NEUTRAL_SIGN


def _joiner(before: str, after: str, target: Scheme) -> str:
    if ends_with_sign(before):
        return ""
    return target.joiner or ("'" if starts_with_vowel(after) else "")
