"""HTS full-context labels: all that the text says about a phone.

A label is five phones and then `/KEY:value` for each other field, with `xx` where there is none:

    sil^a-b+u=sil/PART:initial/LT:1/T:2/.../

A clause runs to the next punctuation mark, quotation marks aside. Places count syllables from 1.
"""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from tonemill.annotators.text.sandhi.tones import ends_clause
from tonemill.lexicons.languages import get_language
from tonemill.schemas.utterance import Utterance
from tonemill.schemas.words import Word

HTK_UNITS = 10_000_000
"""A second, in the times of a label file."""

NONE = "xx"
PUNCTUATION = {",": "comma", ".": "period", "。": "period", "、": "list", "?": "question"}
PUNCTUATION |= {"!": "exclamation"}
OTHER_PUNCTUATION, NO_PUNCTUATION = "other", "none"


class Context(NamedTuple):
    """A phone in its place. A pause has only the fields that look back and ahead."""

    phone_before_last: str | None
    last_phone: str | None
    phone: str
    next_phone: str | None
    phone_after_next: str | None
    part: str | None = None
    """`initial` or `final`."""
    last_tone: str | None = None
    tone: str | None = None
    """As spoken."""
    next_tone: str | None = None
    citation_tone: str | None = None
    last_tag: str | None = None
    tag: str | None = None
    next_tag: str | None = None
    break_before: str | None = None
    break_after: str | None = None
    punctuation_before: str | None = None
    punctuation_after: str | None = None
    last_word_length: int | None = None
    word_length: int | None = None
    next_word_length: int | None = None
    last_clause_length: int | None = None
    clause_length: int | None = None
    next_clause_length: int | None = None
    place_in_word: int | None = None
    place_from_word_end: int | None = None
    """1 on the syllable that ends a word."""
    place_in_clause: int | None = None
    place_from_clause_end: int | None = None

    def label(self) -> str:
        values = [NONE if value is None else value for value in self]
        others = (f"/{key}:{value}" for key, value in zip(KEYS.values(), values[5:], strict=True))
        return "{}^{}-{}+{}={}".format(*values) + "".join(others) + "/"


PHONE_FIELDS = Context._fields[:5]
KEYS = dict(
    zip(
        Context._fields[5:],
        "PART LT T NT CT LG G NG BB BA PB PA LW W NW LC C NC IW EW IC EC".split(),
        strict=True,
    )
)
"""How a label names each field after the phones."""


class _Syllable(NamedTuple):
    tone: str | None
    citation_tone: str | None
    break_after: str | None
    punctuation_after: str
    word: int
    place_in_word: int
    clause: int
    place_in_clause: int


def aligned_contexts(utterance: Utterance) -> list[Context]:
    phones = [(phone.label, phone.syllable_index) for phone in utterance.phones]
    return contexts(utterance.words, utterance.lang, phones)


def contexts(
    words: Sequence[Word], lang: str, phones: Sequence[tuple[str, int | None]]
) -> list[Context]:
    """A context for each phone, given as its label and its syllable's index (None for a pause)."""
    text = _Text(words, lang)
    names = [None, None, *(escaped(label) for label, _ in phones), None, None]
    found, passed = [], -1
    for number, (_, index) in enumerate(phones):
        if index is None:
            fields = text.between(passed)
        else:
            is_initial = number + 1 < len(phones) and phones[number + 1][1] == index
            fields, passed = text.at(index) | {"part": "initial" if is_initial else "final"}, index
        fields.update(zip(PHONE_FIELDS, names[number : number + 5], strict=True))
        found.append(Context(**fields))
    return found


def escaped(value: str) -> str:
    """Without the signs that part a label's fields or a question's patterns: `ax-h` is `ax%2Dh`."""
    return re.sub(r"[^\w\x80-\U0010ffff]", lambda sign: f"%{ord(sign[0]):02X}", value)


def break_name(name: str) -> str:
    return name.replace("-", "")


class _Text:
    def __init__(self, words: Sequence[Word], lang: str) -> None:
        self._syllables = dict(enumerate(_syllables(words, lang)))
        self._tags = {number: escaped(word.pos) for number, word in enumerate(words) if word.pos}
        self._word_lengths = {number: len(word.syllables) for number, word in enumerate(words)}
        self._clause_lengths = {s.clause: s.place_in_clause for s in self._syllables.values()}

    def at(self, index: int) -> dict[str, Any]:
        this = self._syllables[index]
        word_length = self._word_lengths[this.word]
        clause_length = self._clause_lengths[this.clause]
        return {
            **self._side("last", index - 1, this.word - 1, this.clause - 1),
            **self._side("next", index + 1, this.word + 1, this.clause + 1),
            **self._juncture("before", index - 1),
            **self._juncture("after", index),
            "tone": this.tone,
            "citation_tone": this.citation_tone,
            "tag": self._tags.get(this.word),
            "word_length": word_length,
            "clause_length": clause_length,
            "place_in_word": this.place_in_word,
            "place_from_word_end": word_length + 1 - this.place_in_word,
            "place_in_clause": this.place_in_clause,
            "place_from_clause_end": clause_length + 1 - this.place_in_clause,
        }

    def between(self, index: int) -> dict[str, Any]:
        """For a pause after this syllable."""
        fields = self._juncture("before", index)
        for side, place in (("last", index), ("next", index + 1)):
            if syllable := self._syllables.get(place):
                fields |= self._side(side, place, syllable.word, syllable.clause)
        return fields

    def _side(self, side: str, index: int, word: int, clause: int) -> dict[str, Any]:
        syllable = self._syllables.get(index)
        return {
            f"{side}_tone": syllable and syllable.tone,
            f"{side}_tag": self._tags.get(word),
            f"{side}_word_length": self._word_lengths.get(word),
            f"{side}_clause_length": self._clause_lengths.get(clause),
        }

    def _juncture(self, side: str, index: int) -> dict[str, Any]:
        syllable = self._syllables.get(index)
        return {
            f"break_{side}": syllable and syllable.break_after,
            f"punctuation_{side}": syllable and syllable.punctuation_after,
        }


def _syllables(words: Sequence[Word], lang: str) -> Iterator[_Syllable]:
    clause = place_in_clause = 0
    for number, word in enumerate(words):
        split = get_language(word.lang or lang).split
        for place, syllable in enumerate(word.syllables, 1):
            place_in_clause += 1
            ends_word = place == len(word.syllables)
            yield _Syllable(
                tone=split(syllable.surface or "").tone or None,
                citation_tone=split(syllable.reading or "").tone or None,
                break_after=break_name(syllable.prosody.break_after or "") or None,
                punctuation_after=_punctuation(word) if ends_word else NO_PUNCTUATION,
                word=number,
                place_in_word=place,
                clause=clause,
                place_in_clause=place_in_clause,
            )
        if ends_clause(word):
            clause, place_in_clause = clause + 1, 0


def _punctuation(word: Word) -> str:
    marks = unicodedata.normalize("NFKC", word.punctuation_after or "")
    kinds = (PUNCTUATION[mark] for mark in marks if mark in PUNCTUATION)
    return next(kinds, OTHER_PUNCTUATION if marks else NO_PUNCTUATION)
