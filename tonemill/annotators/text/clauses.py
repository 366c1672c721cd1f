"""Cutting tokens into the stretches that the models work on."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from msgspec import Struct

from tonemill.annotators.text.characters import LIST_COMMA, QUOTES
from tonemill.schemas.words import Token

_LONGEST = 400
"""Text without any punctuation is cut here, so that time and memory stay in proportion."""
_BATCH_TOKENS = 2000


class Clause(Struct, gc=False):
    tokens: list[Token] = []
    """Its syllables and foreign words, all in one language."""
    boundaries: list[bool | None] = []
    """Whether a word begins at each token, where the writer has settled that."""
    pauses: set[int] = set()
    """The tokens that follow a list's comma."""
    mark: str = ""
    """The punctuation that ends it."""


def clauses(tokens: Sequence[Token]) -> Iterator[Clause]:
    clause, last = Clause(), None
    for token in tokens:
        if token.kind != "punctuation":
            boundary = _boundary(last, token)
            full = len(clause.tokens) >= (_LONGEST if boundary else 2 * _LONGEST)
            if full or (clause.tokens and clause.tokens[-1].lang != token.lang):
                yield clause
                clause, boundary = Clause(), True
            clause.tokens.append(token)
            clause.boundaries.append(boundary)
        elif token.text == LIST_COMMA:
            clause.pauses.add(len(clause.tokens))
        elif clause.tokens and token.text not in QUOTES:
            clause.mark = token.text
            yield clause
            clause = Clause()
        last = token
    if clause.tokens:
        yield clause


def batches(found: Iterable[Clause]) -> Iterator[list[Clause]]:
    """Runs of clauses in one language, cut so that their arrays stay small."""
    for _, run in groupby(found, lambda clause: clause.tokens[0].lang):
        batch: list[Clause] = []
        size = 0
        for clause in run:
            if size >= _BATCH_TOKENS:
                yield batch
                batch, size = [], 0
            batch.append(clause)
            size += len(clause.tokens)
        yield batch


def _boundary(last: Token | None, token: Token) -> bool | None:
    if last is None or last.kind == "punctuation" or token.juncture == "split":
        return True
    one_number = token.reading_source == "number" and token.char_start == last.char_start
    if token.juncture == "joined" or one_number:
        return False
    return True if "foreign" in (last.kind, token.kind) else None
