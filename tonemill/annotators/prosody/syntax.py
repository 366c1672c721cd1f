"""What the text says about each juncture, and the decision tree that learns breaks from it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tonemill.schemas.arrays import Floats
from tonemill.schemas.words import Word

Answers = NDArray[np.bool_]

_TAG_CLASSES = ("N", "V", "D", "P", "C", "DE", "T", "Nf", "Neu", "Nh", "Ng", "Di")
_ENCLITICS = frozenset("DE Di T Ng Ncd Nf Di/T".split())
_SENTENCE_ENDS = frozenset("。！？；.!?;")
_NO_WORD = Word("", 0, 0)
_SMALLEST_LEAF = 40  # Junctures.
_PARENT_WEIGHT = 10.0  # Junctures' worth of a node's shares in each of its children's.


class Juncture(NamedTuple):
    """The text after one syllable."""

    inside_word: bool
    punctuated: bool
    odds: float
    """The log odds of a prosodic word ending here, before anything is heard or learned."""
    answers: tuple[bool, ...]
    """To the questions that the tree may ask."""


def junctures(words: Sequence[Word]) -> Iterator[Juncture]:
    """One for each syllable."""
    spoken = [_NO_WORD, *(word for word in words if word.syllables), _NO_WORD, _NO_WORD]
    for before, word, after, later in zip(*(spoken[i:] for i in range(4)), strict=False):
        marks = set(word.punctuation_after or "")
        between = (
            bool(marks),
            bool(marks & _SENTENCE_ENDS),
            *(len(w.syllables) > size for w in (before, word, after, later) for size in (1, 2)),
            *((w.pos or "").startswith(tag) for w in (word, after) for tag in _TAG_CLASSES),
            bool(before.punctuation_after) or before is _NO_WORD,
            bool(after.punctuation_after) or later is _NO_WORD,
        )
        size = len(word.syllables)
        for position in range(1, size):
            # Long words are spoken two syllables at a time.
            foot = position % 2 == 0 and size - position >= 2
            answers = (True, foot, *(False for _ in between))
            yield Juncture(True, False, 0.0 if foot else -4.0, answers)
        yield Juncture(False, bool(marks), _boundary_odds(word, after), (False, False, *between))


def _boundary_odds(word: Word, after: Word) -> float:
    """Log odds, set by hand. A word of one syllable tends to join a neighbour's prosodic word."""
    if word.punctuation_after or not after.syllables:
        return 4.0
    short, short_after = len(word.syllables) == 1, len(after.syllables) == 1
    if after.syllables[0].neutral or (short_after and after.pos in _ENCLITICS):
        return -3.0
    if short and word.pos in _ENCLITICS:
        return 2.0
    if short:
        return -1.0 if short_after else 0.0
    return 1.0 if short_after else 2.0


@dataclass(frozen=True)
class Tree:
    """The share of each label among the junctures that give the same answers."""

    shares: Floats
    question: int | None = None
    branches: tuple["Tree", ...] = ()
    """For no, and for yes."""

    @classmethod
    def grow(cls, answers: Answers, labels: NDArray[np.int64], parent: Floats) -> "Tree":
        """Split on the most telling question for as long as it pays for its parameters (BIC)."""
        members = np.eye(len(parent))[labels]
        counts = members.sum(axis=0)
        shares = (counts + _PARENT_WEIGHT * parent) / (len(labels) + _PARENT_WEIGHT)
        yes = answers.T @ members
        gains = _log_likelihood(yes) + _log_likelihood(counts - yes) - _log_likelihood(counts)
        sizes = yes.sum(axis=1)
        gains[np.minimum(sizes, len(labels) - sizes) < _SMALLEST_LEAF] = 0
        question = int(np.argmax(gains))
        if gains[question] <= len(parent) / 2 * np.log(max(len(labels), 2)):
            return cls(shares)
        sides = (answers[:, question] == answer for answer in (False, True))
        return cls(shares, question, tuple(cls.grow(answers[s], labels[s], shares) for s in sides))

    def predict(self, answers: Answers) -> Floats:
        shares = np.tile(self.shares, (len(answers), 1))
        for answer, branch in enumerate(self.branches):
            side = answers[:, self.question] == answer
            shares[side] = branch.predict(answers[side])
        return shares


def _log_likelihood(counts: Floats) -> Floats:
    totals = np.maximum(counts.sum(axis=-1, keepdims=True), 1)
    result: Floats = (counts * np.log(np.maximum(counts, 1) / totals)).sum(axis=-1)
    return result
