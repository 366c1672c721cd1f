"""Words that are legal syllables by chance, and that their company shows to be something else."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

_SENTENCE_END = re.compile(r"[.!?:。！？：\n\"“‘「『(（]")
_ACRONYM = re.compile("[A-Z]{2,3}")
_CODE = re.compile("[A-Z][0-9]|[A-HJ-Z](?! [A-Za-z])")
_ENGLISH = frozenset(
    """about all am an and are as at be but by can do for from get go has have he her here him his
    how i if in is it its let like me my no not of on or our out see she sir so that the them
    there they this to too up us was we were what when who will with you your a""".split()
)


class Span(NamedTuple):
    """A word: syllables and the hyphens between them."""

    start: int
    end: int
    legal: bool
    toned: bool
    in_capitals: bool


def foreign_words(text: str, words: Sequence[Span]) -> set[Span]:
    return {*_codes(text, words), *_english(text, words)}


def _codes(text: str, words: Sequence[Span]) -> Iterator[Span]:
    """`AI`, `O2` and vitamin `A`, unless the line is in capitals or the sentence starts there."""
    if (text.isupper() and text.isascii()) or any(w.in_capitals and w.toned for w in words):
        return
    previous_end = None
    for word in words:
        opens = previous_end is None or _SENTENCE_END.search(text, previous_end, word.start)
        code = None if opens else _CODE.match(text, word.start)
        if _ACRONYM.fullmatch(text, word.start, word.end) or (code and code.end() == word.end):
            yield word
        previous_end = word.end


def _english(text: str, words: Sequence[Span]) -> Iterator[Span]:
    """`I` and `so` in `I love you so much`, where `you` is English beyond doubt."""
    for phrase in _toneless_phrases(text, words):
        english = [word for word in phrase if text[word.start : word.end].lower() in _ENGLISH]
        if not all(word.legal for word in english):
            yield from english


def _toneless_phrases(text: str, words: Sequence[Span]) -> Iterator[list[Span]]:
    phrase: list[Span] = []
    for word in words:
        if phrase and (word.toned or text[phrase[-1].end : word.start] != " "):
            yield phrase
            phrase = []
        if not word.toned:
            phrase.append(word)
    yield phrase
