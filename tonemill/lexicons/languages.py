"""The languages that tonemill knows, by code."""

import unicodedata
from difflib import get_close_matches

from tonemill.lexicons.families import hakka, mandarin, taigi
from tonemill.lexicons.grammar import Grammar
from tonemill.lexicons.language import Language
from tonemill.schemas.errors import UsageError

__all__ = ["LANGUAGES", "Language", "find_language", "get_language"]

_PHONES = Language("phones", "space-separated phones", "phones", Grammar((), open_tones=()))

LANGUAGES = {
    language.code: language
    for language in (*taigi.ACCENTS, *hakka.DIALECTS, mandarin.MANDARIN, _PHONES)
}


def get_language(code: str) -> Language:
    if code in LANGUAGES:
        return LANGUAGES[code]
    # A looser match would take `hakka` for one of its dialects.
    meant = find_language(next(iter(get_close_matches(code, LANGUAGES, cutoff=0.8)), code))
    guess = f" Did you mean {meant.code!r}?" if meant else ""
    choices = ", ".join(f"{language.code} ({language.name})" for language in LANGUAGES.values())
    raise UsageError(f"Unknown language {code!r}.{guess} Choose from: {choices}.")


def find_language(name: str) -> Language | None:
    """By its code or by one of its names, as a sheet may have them: `nan_TW`, `Sixian`, 華語."""
    name = unicodedata.normalize("NFKC", name).lower().replace("_", "-")
    named = (language for language in LANGUAGES.values() if name in language.other_names)
    return LANGUAGES.get(name) or next(named, None)
