"""An utterance's text, words and phones, written as the export's options ask."""

import re
import unicodedata
from collections.abc import Collection
from typing import NamedTuple

from tonemill.annotators.text.letters import in_letters
from tonemill.lexicons.languages import Language, get_language
from tonemill.lexicons.syllable import Syllable
from tonemill.pipelines.exports.job import HAN, PHONES, RAW, LeftOutError, Options, Tones
from tonemill.schemas.errors import unknown_choice
from tonemill.schemas.utterance import UNKNOWN_SPEECH, Utterance
from tonemill.schemas.words import SpokenSyllable, Word

PAUSE_MARKS = ",.?!;:"

_PLAIN_MARKS = str.maketrans("。、「」『』《》〈〉“”", '.,""""""""""')
_OPENING_MARKS = "「『《〈“（("

Entry = tuple[str, tuple[str, ...]]
"""A word without spaces, and its phones."""


class Unit(NamedTuple):
    label: str
    """Without spaces."""
    start: float
    end: float


def require_text_choice(options: Options, langs: Collection[str]) -> None:
    schemes = (scheme.name for lang in sorted(langs) for scheme in get_language(lang).schemes)
    choices = dict.fromkeys([HAN, RAW, PHONES, *schemes])
    if options.text not in choices:
        raise unknown_choice("text", options.text, choices)


def sentence(utterance: Utterance, options: Options) -> str:
    if options.text == RAW:
        return utterance.text_raw
    if options.text == HAN:
        return utterance.text or utterance.text_raw
    if options.text == PHONES:
        return " ".join(phone for phone, _ in entries(utterance, options))
    pieces = []
    for word, label in zip(utterance.words, word_labels(utterance, options), strict=True):
        marks = word.punctuation_after or ""
        closing = marks.rstrip(_OPENING_MARKS)
        opening = plain_punctuation(marks[len(closing) :])
        neutral = _takes_dashes(word.syllables[0], _language(word, utterance), options)
        pieces.append(f"{'--' if neutral else ''}{label}{plain_punctuation(closing)} {opening}")
    first = (utterance.text or "")[:1]
    lead = plain_punctuation(first) if first in _OPENING_MARKS else ""
    return lead + re.sub(r"(?<=[\w\u0300-\u036f]) --", "--", "".join(pieces)).strip()


def word_labels(utterance: Utterance, options: Options, *, strict: bool = True) -> list[str]:
    """Unless `strict`, what cannot be romanized stays as it is written."""
    if options.text == RAW:
        return [_written(word, utterance) for word in utterance.words]
    if options.text in (HAN, PHONES):
        return [word.text for word in utterance.words]
    if strict and not _has_scheme(get_language(utterance.lang), options.text):
        raise LeftOutError(f"in a language that has no scheme {options.text}")
    return [_romanized(w, _language(w, utterance), options, strict) for w in utterance.words]


def entries(utterance: Utterance, options: Options) -> list[Entry]:
    """The words for a recognizer's text and dictionary. With `phones`, each phone is a word."""
    spoken = [
        tuple(p for s in w.syllables for p in _phones(s, w.lang or utterance.lang, options.tones))
        for w in utterance.words
    ]
    if options.text == PHONES:
        return [(phone, (phone,)) for phones in spoken for phone in phones]
    return list(zip(map(_unspaced, word_labels(utterance, options)), spoken, strict=True))


def timed_units(utterance: Utterance, options: Options) -> dict[str, list[Unit]]:
    """By level: `word`, `syllable` and `phone`. All are empty if the utterance is not aligned."""
    words, syllables, timings = [], [], iter(utterance.syllable_phones())
    labels = word_labels(utterance, options) if utterance.phones else []
    for word, label in zip(utterance.words, labels, strict=False):
        language = _language(word, utterance)
        own = [
            Unit(_unspaced(_spelled(s, language, options)), phones[0].start, phones[-1].end)
            for s, phones in zip(word.syllables, timings, strict=False)
        ]
        syllables += own
        words.append(Unit(_unspaced(label), own[0].start, own[-1].end))
    return {"word": words, "syllable": syllables, "phone": timed_phones(utterance, options.tones)}


def timed_phones(utterance: Utterance, tones: Tones) -> list[Unit]:
    """The phones that tile the utterance, with each syllable's tone on its final."""
    syllables = [(s, w.lang or utterance.lang) for w in utterance.words for s in w.syllables]
    tone_on = {
        phones[-1]: parts(syllable, lang, tones).tone
        for (syllable, lang), phones in zip(syllables, utterance.syllable_phones(), strict=True)
        if phones
    }
    return [Unit(p.label + tone_on.get(p, ""), p.start, p.end) for p in utterance.phones]


def parts(syllable: SpokenSyllable, lang: str, tones: Tones) -> Syllable:
    if syllable.reading is None:
        return Syllable("", UNKNOWN_SPEECH, "")
    form = syllable.surface if tones == "surface" and syllable.surface else syllable.reading
    found = get_language(lang).split(form)
    return found._replace(tone="") if tones == "none" else found


def plain_punctuation(marks: str) -> str:
    return unicodedata.normalize("NFKC", marks.translate(_PLAIN_MARKS))


def one_line(text: str) -> str:
    return " ".join(text.split())


def barred_line(*cells: str) -> str:
    """For readers that split at `|` and know no quoting: a bar in a cell becomes full-width."""
    return "|".join(one_line(cell).replace("|", "｜") for cell in cells) + "\n"


def _language(word: Word, utterance: Utterance) -> Language:
    return get_language(word.lang or utterance.lang)


def _written(word: Word, utterance: Utterance) -> str:
    """Words that share a span, as those of one number do, cannot each be given their part."""
    span = word.char_start, word.char_end
    alone = sum((other.char_start, other.char_end) == span for other in utterance.words) == 1
    retyped = "text" in word.corrected
    return (utterance.text_raw[slice(*span)] if alone and not retyped else "") or word.text


def _has_scheme(language: Language, name: str) -> bool:
    return any(scheme.name == name for scheme in language.schemes)


def _romanized(word: Word, language: Language, options: Options, strict: bool) -> str:
    unread = [syllable.text for syllable in word.syllables if syllable.reading is None]
    if strict and not all(map(in_letters, unread)):
        raise LeftOutError("with a character that has no reading", "".join(unread))
    joiner = language.scheme(options.text).joiner if _has_scheme(language, options.text) else "-"
    first, *others = word.syllables
    return _spelled(first, language, options) + "".join(
        ("--" if _takes_dashes(s, language, options) else joiner) + _spelled(s, language, options)
        for s in others
    )


def _takes_dashes(syllable: SpokenSyllable, language: Language, options: Options) -> bool:
    """Taigi in Latin letters writes `--` before the citation form of a neutral syllable."""
    lettered = options.text not in ("bopomofo", "ipa")
    return (
        syllable.neutral and language.family == "nan" and options.tones == "citation" and lettered
    )


def _spelled(syllable: SpokenSyllable, language: Language, options: Options) -> str:
    """In the chosen scheme, or else as the tables spell it."""
    if syllable.reading is None:
        return syllable.text
    found = parts(syllable, language.code, options.tones)
    return (
        language.spell(found, options.text) if _has_scheme(language, options.text) else str(found)
    )


def _phones(syllable: SpokenSyllable, lang: str, tones: Tones) -> list[str]:
    initial, final, tone = parts(syllable, lang, tones)
    return [initial, final + tone] if initial else [final + tone]


def _unspaced(label: str) -> str:
    return "_".join(label.split())
