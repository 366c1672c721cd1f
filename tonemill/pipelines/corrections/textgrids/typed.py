"""Checking the labels that a person typed into a TextGrid."""

import re
import unicodedata
from collections.abc import Collection
from typing import get_args

from tonemill.annotators.text.tags import TAGS
from tonemill.lexicons.languages import get_language
from tonemill.lexicons.romanized import diagnose, read_syllable
from tonemill.lexicons.syllable import NEUTRAL_TONE
from tonemill.pipelines.readers.praat import Interval
from tonemill.schemas.errors import DataError
from tonemill.schemas.words import PUNCTUATION_TAG, Break

_NUMBERED = re.compile(r"([a-z]*)([0-9]+)")


def typed_reading(label: Interval, lang: str) -> str:
    """The table's spelling of a syllable typed in any scheme, with marks or digits."""
    language = get_language(lang)
    if language.is_legal(label.text) and len(label.text.split()) == 1:
        return label.text
    piece = read_syllable(label.text, language)
    if piece and piece.syllable and not piece.neutral:
        return str(piece.syllable)
    if piece:
        raise _wrong(
            label, "is no citation form. For the neutral tone, type 0 on the `surface` tier"
        )
    fault = diagnose(label.text, language)
    cause = f": {fault.reason}. The nearest is {fault.nearest}" if fault else ""
    raise _wrong(label, f"is not one syllable of {language.name}{cause}")


def typed_tone(label: Interval, reading: str | None, lang: str) -> str:
    """The tone of a spoken form, which may be typed whole or as its digits alone."""
    language = get_language(lang)
    if reading is None or not language.grammar.tones:
        raise _wrong(label, "is the spoken form of a syllable without a tone or a reading")
    initial, final, _ = language.split(reading)
    if numbered := _NUMBERED.fullmatch(unicodedata.normalize("NFKC", label.text).lower()):
        letters, tone = numbered.groups()
    else:
        spoken = language.split(typed_reading(label, lang))
        letters, tone = spoken.initial + spoken.final, spoken.tone
    if letters not in ("", initial + final):
        raise _wrong(label, f"differs from the reading {reading!r} in more than its tone")
    # Where tones are written as pitch values, sandhi makes some that no citation form has.
    by_value = any(len(known) > 1 for known in language.grammar.tones)
    known = tone in (NEUTRAL_TONE, *language.grammar.tones)
    if not (known or (by_value and re.fullmatch("[1-5]{1,3}", tone))):
        raise _wrong(label, f"has no tone of {language.name}")
    return tone


def typed_tag(label: Interval) -> str:
    return _one_of(label, "tag", sorted(TAGS - {PUNCTUATION_TAG}))


def typed_break(label: Interval) -> str:
    return _one_of(label, "break", get_args(Break))


def _one_of(label: Interval, kind: str, choices: Collection[str]) -> str:
    typed = unicodedata.normalize("NFKC", label.text).casefold()
    for choice in choices:
        if choice.casefold() == typed:
            return choice
    raise _wrong(label, f"is no {kind}. Choose from: {', '.join(choices)}")


def _wrong(label: Interval, cause: str) -> DataError:
    return DataError(f"{label.text!r} at {label.start:.3f} s {cause}")
