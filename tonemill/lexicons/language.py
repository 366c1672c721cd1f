"""What a language is: a grammar of syllables, the schemes that write them, and their sounds."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from tonemill.lexicons.grammar import Grammar
from tonemill.lexicons.phonetics import InitialClass, Phonetics, classify_final
from tonemill.lexicons.spelling.rewriting import Rules
from tonemill.lexicons.spelling.scheme import Scheme
from tonemill.lexicons.syllable import Syllable, letters_of, tone_of
from tonemill.schemas.errors import UsageError, unknown_choice

Family = Literal["nan", "hak", "cmn", "phones"]

_SOUND = re.compile("(?:t[sɕʃ]|d[zʑ]|ʈʂ|.)[ʰ\u0300-\u036f]*")


@dataclass(frozen=True, eq=False, repr=False)
class Language:
    code: str
    name: str
    family: Family
    grammar: Grammar
    schemes: tuple[Scheme, ...] = ()
    usual: tuple[Scheme, ...] = ()
    """What `auto` always reads, in order of preference."""
    occasional: tuple[Scheme, ...] = ()
    """What `auto` reads only in a line that shows it, or `cat` and `do` would be syllables."""
    initial_classes: Mapping[str, InitialClass] = field(default_factory=dict)
    final_sounds: Rules = field(default_factory=dict)
    """Respell a final as it sounds, for its phonetic class."""
    chinese_name: str = ""
    """A Hakka dialect's, as it heads a column of the Ministry of Education's dictionary."""
    other_names: tuple[str, ...] = ()
    """What else a `lang` column may call it, in lower case."""

    def __repr__(self) -> str:
        return f"<Language {self.code}>"

    @property
    def initials(self) -> tuple[str, ...]:
        return self.grammar.initials

    @cached_property
    def phonetics(self) -> Phonetics:
        return Phonetics(
            {initial: self.initial_classes[initial] for initial in self.grammar.initials},
            {final: classify_final(final, self.final_sounds) for final in self.grammar.finals},
        )

    def split(self, reading: str) -> Syllable:
        """The parts of a `reading` or `surface` from the tables. Legality is not checked."""
        if self.family == "phones":
            return Syllable("", reading, "")
        return Syllable(*self.grammar.split(letters_of(reading)), tone_of(reading))

    def is_legal(self, reading: str) -> bool:
        """Whether this is a citation form, spelled as in the tables. Any phone is."""
        return self.family == "phones" or self.grammar.is_legal(self.split(reading))

    def sounds(self, reading: str) -> tuple[str, ...]:
        """Toneless IPA segments: `tshiann2` has tɕʰ ĩ ã. A legal initial is one segment."""
        if self.family == "phones":
            return (reading,)
        ipa = self.spell(self.split(reading)._replace(tone=""), "ipa")
        segments = _SOUND.findall(unicodedata.normalize("NFD", ipa))
        return tuple(unicodedata.normalize("NFC", segment) for segment in segments)

    def scheme(self, name: str) -> Scheme:
        if not self.schemes:
            raise UsageError(f"The language {self.code!r} has no schemes to convert between.")
        schemes = {scheme.name: scheme for scheme in self.schemes}
        if name not in schemes:
            raise unknown_choice(f"{self.code} scheme", name, schemes)
        return schemes[name]

    def spell(self, syllable: Syllable, scheme: str) -> str:
        """Surface tones and tone 0 too. What the scheme cannot write stays as in the tables."""
        return self.scheme(scheme).spell(syllable) or str(syllable)
