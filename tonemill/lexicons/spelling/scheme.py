"""A way of writing syllables. One set of tables both spells and reads."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from tonemill.lexicons.grammar import Grammar
from tonemill.lexicons.spelling.rewriting import Rules, rewrite
from tonemill.lexicons.spelling.written import Written
from tonemill.lexicons.syllable import NEUTRAL_TONE, Syllable

UNWRITABLE = "?"
"""What a rule puts for a sound that its scheme has no letter for."""

Signs = Mapping[str, str]
"""The sign of each tone: a combining mark, a mark or digits after the letters, or nothing."""


def digits(tones: tuple[str, ...]) -> dict[str, str]:
    return {tone: tone for tone in tones}


class Reading(NamedTuple):
    syllable: Syllable
    toned: bool
    """A mark or a digit was written, so these letters are hardly an English word."""
    zero: bool
    """The tone was written 0. If that was the only sign, the citation tone is a default."""
    tone_known: bool


@dataclass(frozen=True, eq=False)
class Scheme:
    name: str
    grammar: Grammar
    signs: Signs
    """A tone that is missing here is written with its digits."""
    rules: Rules = field(default_factory=dict)
    """From the spelling of the tables to this scheme's letters."""
    variants: Rules = field(default_factory=dict)
    """From this scheme's letters to others that are read as well, in any combination."""
    other_signs: tuple[Signs, ...] = ()
    """Read, but never written."""
    mark_on: tuple[str, ...] = ()
    """A combining mark follows the match of the first of these patterns that has one."""
    finish: Rules = field(default_factory=dict)
    """Applied last, to the letters with their sign."""
    joiner: str = "-"
    """Parts two syllables that would otherwise run together."""
    has_capitals: bool = True
    readable: bool = True

    def spell(self, syllable: Syllable) -> str | None:
        """In NFC, with any tone, legal or not. None if the scheme lacks one of the sounds."""
        base = syllable.initial, syllable.final
        letters = self._spellings.get(base) or self._letters(".".join(base))
        sign = self.signs.get(syllable.tone, syllable.tone)
        if UNWRITABLE in letters + sign:
            return None
        place = len(letters)
        if sign and unicodedata.combining(sign[0]):
            matches = (re.search(pattern, letters) for pattern in self.mark_on)
            place = next((match.end() for match in matches if match), place)
        spelling = rewrite(letters[:place] + sign + letters[place:], self.finish)
        return unicodedata.normalize("NFC", spelling)

    def read(self, written: Written) -> Reading | None:
        """The legal syllable that this is in this scheme, wherever its mark was put."""
        letters, signs = self.separate(written)
        toned = bool(signs)
        if not toned and letters[-1] in self.tones_by_sign:  # A letter stands for the mark.
            letters, signs = letters[:-1], [letters[-1]]
        if (base := self.base(letters)) is None:
            return None
        initial, final = base
        zero = NEUTRAL_TONE in signs
        given = [sign for sign in signs if sign != NEUTRAL_TONE]
        tones = {self.tone(sign, final) for sign in given or [""]}
        if zero and not given and None in tones:
            tones = {self.grammar.tones_of(final)[0]}
        if len(tones) > 1 or (tone := tones.pop()) is None:
            return None
        return Reading(Syllable(initial, final, tone), toned, zero, bool(given) or not zero)

    def separate(self, written: Written) -> tuple[str, list[str]]:
        """The letters, and all the tone signs."""
        marks = [character for character in written.body if character in self._marks]
        letters = "".join(c for c in written.body if c not in marks) if marks else written.body
        return letters, [*marks, *written.signs]

    def base(self, letters: str) -> tuple[str, str] | None:
        """The initial and final that toneless letters stand for."""
        return self._bases.get(letters)

    def tone(self, sign: str, final: str) -> str | None:
        """What a sign means, which depends on whether the syllable is checked."""
        legal = self.grammar.tones_of(final)
        return next((tone for tone in self.tones_by_sign.get(sign, ()) if tone in legal), None)

    @cached_property
    def tones_by_sign(self) -> Mapping[str, list[str]]:
        unsigned = tuple(tone for tone in self.grammar.tones if tone not in self.signs)
        tones: dict[str, list[str]] = {}
        for signs in (self.signs, digits(unsigned), *self.other_signs):
            for tone, sign in signs.items():
                tones.setdefault(sign, []).append(tone)
        return tones

    @cached_property
    def _marks(self) -> frozenset[str]:
        return frozenset(s for s in self.tones_by_sign if s and unicodedata.combining(s[0]))

    def _letters(self, dotted: str) -> str:
        return unicodedata.normalize("NFD", rewrite(dotted, self.rules).replace(".", ""))

    @cached_property
    def _spellings(self) -> Mapping[tuple[str, str], str]:
        bases = self.grammar.bases.values()
        return dict(
            zip(bases, self._letters("\n".join(map(".".join, bases))).split("\n"), strict=True)
        )

    @cached_property
    def _bases(self) -> Mapping[str, tuple[str, str]]:
        """Where two syllables are spelled alike, the one listed first in the grammar is read."""
        bases = {letters: base for base, letters in reversed(list(self._spellings.items()))}
        for pattern, replacement in self.variants.items():
            others = rewrite("\n".join(bases), {pattern: replacement}).split("\n")
            bases = dict(zip(others, bases.values(), strict=True)) | bases
        return bases
