"""Cutting tokens into the stretches that the models work on."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tonemill.annotators.text.characters import QUOTES
from tonemill.schemas.words import Token

_INSIDE_CLAUSE = QUOTES | {"、"}
_LONGEST = 400
"""Text without any punctuation is cut here, so that time and memory stay in proportion."""


class Clause(NamedTuple):
    tokens: list[Token]
    """Its syllables and foreign words, all in one language."""
    boundaries: list[bool | None]
    """Whether a word begins at each token, where the writer has settled that."""
    mark: str


def clauses(tokens: Sequence[Token]) -> Iterator[Clause]:
    spoken: list[Token] = []
    boundaries: list[bool | None] = []
    last = None
    for token in tokens:
        if token.kind != "punctuation":
            boundary = _boundary(last, token)
            full = len(spoken) >= (_LONGEST if boundary else 2 * _LONGEST)
            if full or (spoken and spoken[-1].lang != token.lang):
                yield Clause(spoken, boundaries, "")
                spoken, boundaries, boundary = [], [], True
            spoken.append(token)
            boundaries.append(boundary)
        elif spoken and token.text not in _INSIDE_CLAUSE:
            yield Clause(spoken, boundaries, token.text)
            spoken, boundaries = [], []
        last = token
    if spoken:
        yield Clause(spoken, boundaries, "")


def _boundary(last: Token | None, token: Token) -> bool | None:
    if last is None or last.kind == "punctuation" or token.juncture == "split":
        return True
    one_number = token.reading_source == "number" and token.char_start == last.char_start
    if token.juncture == "joined" or one_number:
        return False
    return True if "foreign" in (last.kind, token.kind) else None
