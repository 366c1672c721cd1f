"""The query language: terms that follow one another, each made of conditions joined by `&`."""

import re
import unicodedata
from typing import NamedTuple

from tonemill.annotators.text.tags import TAGS
from tonemill.schemas.errors import UsageError, unknown_choice

SYLLABLE_FIELDS = ("text", "reading", "tone", "surface", "break")
WORD_FIELDS = ("word", "tag")
ANY_FORM = "form"
"""The field of a bare pattern, which may be a syllable's text or its reading."""

_HAN = "\u2e80-\u2fdf\u3005-\u3007\u3400-\u9fff\ue000-\ufaff\U00020000-\U0003ffff"
_SEPARATORS = r"\-‐‑，。、；：！？「」『』（）《》…—"
# A Han character, or a run of anything else up to a separator. Brackets may hold either.
_SYLLABLE = re.compile(rf"[{_HAN}]|(?:\[[^\]]+\]|[^{_HAN}{_SEPARATORS}])+")
_NUMBERED = re.compile(r"[a-z]+\d+")
_FIELD = re.compile(r"([a-z_]{3,}):(.*)")
_TONES = re.compile(r"[\d*?\[\]!-]*\d[\d*?\[\]!-]*")


class Condition(NamedTuple):
    """Shell-style patterns: one for each syllable of a run, or one for a whole word."""

    field: str
    patterns: tuple[str, ...]


Term = tuple[Condition, ...]
"""Conditions that the same run of syllables must meet."""

Query = tuple[Term, ...]


def parse(query: str) -> Query:
    terms = re.sub(r"\s*&\s*", "&", unicodedata.normalize("NFC", query)).split()
    if not terms:
        raise UsageError("The query is empty. Give a word, a reading, a tag or tones, such as 2-1.")
    return tuple(tuple(_condition(part, query) for part in term.split("&")) for term in terms)


def _condition(written: str, query: str) -> Condition:
    if named := _FIELD.fullmatch(written):
        field, value = named.groups()
        if field not in (*WORD_FIELDS, *SYLLABLE_FIELDS):
            raise unknown_choice("search field", field, (*WORD_FIELDS, *SYLLABLE_FIELDS))
    else:
        value = written
        field = "tag" if value in TAGS else "tone" if _TONES.fullmatch(value) else ANY_FORM
    # These hold hyphens of their own, as in `B2-1`.
    patterns = (value,) if field in (*WORD_FIELDS, "break") else _syllables(value)
    if not value or not patterns:
        raise UsageError(f"The query {query!r} has a condition with nothing to look for.")
    return Condition(field, patterns)


def _syllables(value: str) -> tuple[str, ...]:
    runs = _SYLLABLE.findall(value)
    return tuple(part for run in runs for part in _unjoined(run))


def _unjoined(run: str) -> list[str]:
    """Tone numbers end their syllables, so `tsiah8png7` is two."""
    parts = _NUMBERED.findall(run)
    return parts if "".join(parts) == run else [run]
