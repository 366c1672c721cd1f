"""The languages that tonemill knows, by code."""

import re
from dataclasses import dataclass

from tonemill.lexicons.syllable import Syllable
from tonemill.schemas.errors import unknown_choice


@dataclass(frozen=True)
class Language:
    code: str
    initials: tuple[str, ...]

    def split(self, reading: str) -> Syllable:
        """The parts of a `reading` or `surface` from the tables. Legality is not checked."""
        if not self.initials:
            return Syllable("", reading, "")
        letters = reading.rstrip("0123456789")
        fitting = (i for i in self.initials if re.match(f"{i}([aeiou]|ngh?$|mh?$)", letters))
        initial = max(fitting, key=len, default="")
        return Syllable(initial, letters[len(initial) :], reading[len(letters) :])


_TAIGI = tuple("p ph b m t th l n k kh g ng h ts tsh s j".split())
_HAKKA = tuple("b p m f v d t n l g k ng h z c s j q x zh ch sh rh bb r".split())

LANGUAGES = {
    language.code: language
    for language in (
        Language("nan", _TAIGI),
        Language("hak-sixian", _HAKKA),
        Language("hak-hailu", _HAKKA),
        Language("phones", ()),
    )
}


def get_language(code: str) -> Language:
    if code not in LANGUAGES:
        raise unknown_choice("language", code, LANGUAGES)
    return LANGUAGES[code]
