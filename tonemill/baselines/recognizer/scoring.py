"""Accuracy with its confidence interval, and which sounds are taken for which."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Levenshtein

from tonemill.baselines.recognizer.metrics import CheckedFinals, Confusion, Confusions, Estimate
from tonemill.baselines.recognizer.units import Base
from tonemill.lexicons.languages import get_language

_RESAMPLES = 1000
_MOST_CONFUSIONS = 12
_CHARACTER = re.compile(r"[0-9A-Za-z\u00c0-\u036f\u1e00-\u207f]+|\w")

Tokens = Sequence[Hashable]


class Transcript(NamedTuple):
    syllables: list[Base]
    """Toneless."""
    words: list[str]
    """Empty where no lexicon was used."""

    @property
    def letters(self) -> list[str]:
        return [base.letters for base in self.syllables]

    @property
    def text(self) -> str:
        return " ".join(self.words or self.letters)

    @property
    def characters(self) -> list[str]:
        """A syllable or foreign word in letters counts as one character."""
        return _CHARACTER.findall(" ".join(self.words))


def errors(said: Iterable[Tokens], heard: Iterable[Tokens]) -> list[int]:
    """The substitutions, deletions and insertions of each utterance."""
    return [Levenshtein.distance(one, other) for one, other in zip(said, heard, strict=True)]


def accuracy(said: Sequence[Tokens], heard: Sequence[Tokens]) -> Estimate:
    """100 less the error rate, so that insertions can take it below 0."""
    lengths = [len(tokens) for tokens in said]
    return _estimate(np.subtract(lengths, errors(said, heard)).tolist(), lengths)


def gain(said: Sequence[Tokens], before: Sequence[Tokens], after: Sequence[Tokens]) -> Estimate:
    """The change in accuracy. Both systems are resampled together, which narrows the interval."""
    saved = np.subtract(errors(said, before), errors(said, after))
    return _estimate(saved.tolist(), [len(tokens) for tokens in said])


def _estimate(parts: Sequence[int], wholes: Sequence[int]) -> Estimate:
    counts, random = np.array([parts, wholes]), np.random.default_rng(0)
    draws = (random.integers(len(parts), size=len(parts)) for _ in range(_RESAMPLES))
    sums = np.array([counts.sum(axis=1), *(counts[:, draw].sum(axis=1) for draw in draws)])
    shares = 100 * sums[:, 0] / np.maximum(sums[:, 1], 1)
    values = shares[0], *np.percentile(shares[1:], [2.5, 97.5])
    return Estimate(*(round(float(value), 2) for value in values))


def confusions(said: Sequence[Transcript], heard: Sequence[Transcript]) -> Confusions:
    """Over the syllables that were heard as one syllable, rightly or not."""
    initials: Counter[tuple[str, str]] = Counter()
    finals: Counter[tuple[str, str]] = Counter()
    kinds: Counter[str] = Counter()
    for reference, hypothesis in zip(said, heard, strict=True):
        for one, other in _paired(reference, hypothesis):
            language = get_language(one.lang)
            ours, theirs = language.split(one.letters), language.split(other.letters)
            initials[ours.initial, theirs.initial] += 1
            finals[ours.final, theirs.final] += 1
            if language.grammar.checked_tones:
                checked = (language.grammar.is_checked(own.final) for own in (ours, theirs))
                kinds.update(_checked_kinds(ours.final, theirs.final, *checked))
    checked_finals = CheckedFinals(*(kinds[kind] for kind in CheckedFinals.__struct_fields__))
    return Confusions(_commonest(initials), _commonest(finals), checked_finals)


def _paired(said: Transcript, heard: Transcript) -> Iterator[tuple[Base, Base]]:
    for block in Levenshtein.opcodes(said.letters, heard.letters):
        ours = said.syllables[block.src_start : block.src_end]
        yield from zip(ours, heard.syllables[block.dest_start : block.dest_end], strict=False)


def _checked_kinds(said: str, heard: str, said_checked: bool, heard_checked: bool) -> Iterator[str]:
    yield "checked" if said_checked else "open"
    if said_checked and heard == said[:-1]:
        yield "heard_as_open_twin"
    elif said_checked and heard_checked and heard != said:
        yield "heard_as_other_checked"
    elif heard_checked and said == heard[:-1]:
        yield "heard_as_checked_twin"


def _commonest(pairs: Counter[tuple[str, str]]) -> list[Confusion]:
    totals = Counter(said for said, _ in pairs.elements())
    wrong = [(pair, count) for pair, count in pairs.most_common() if pair[0] != pair[1]]
    return [Confusion(*pair, count, totals[pair[0]]) for pair, count in wrong[:_MOST_CONFUSIONS]]
