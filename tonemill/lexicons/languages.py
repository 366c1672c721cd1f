"""The languages that tonemill knows, by code."""

from tonemill.lexicons.families import hakka, mandarin, taigi
from tonemill.lexicons.grammar import Grammar
from tonemill.lexicons.language import Language
from tonemill.schemas.errors import unknown_choice

__all__ = ["LANGUAGES", "Language", "get_language"]

_PHONES = Language("phones", "space-separated phones", "phones", Grammar((), open_tones=()))

LANGUAGES = {
    language.code: language
    for language in (*taigi.ACCENTS, *hakka.DIALECTS, mandarin.MANDARIN, _PHONES)
}


def get_language(code: str) -> Language:
    if code not in LANGUAGES:
        raise unknown_choice("language", code, LANGUAGES)
    return LANGUAGES[code]
