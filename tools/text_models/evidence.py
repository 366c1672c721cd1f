"""Gathering what the sources say about each word."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from tonemill.annotators.text.labelled import LabelledClause
from tonemill.annotators.text.segmentation.dictionary import LONGEST_WORD, WordList
from tonemill.annotators.text.tags import TAGS
from tonemill.annotators.text.vocabulary import affixes, standing

LABELLED = "s"


@dataclass
class WordEvidence:
    """Which sources list each word, and how often it occurs in text without labels."""

    sources: defaultdict[str, set[str]] = field(default_factory=lambda: defaultdict(set))
    counts: Counter[str] = field(default_factory=Counter)

    def add(self, source: str, words: Iterable[str]) -> None:
        for word in words:
            if len(word) <= LONGEST_WORD:
                self.sources[word].add(source)

    def count_in(self, runs: Sequence[str], rounds: int = 2) -> None:
        """Count the listed words in plain text, cutting it by the counts of the round before."""
        for _ in range(rounds):
            listed = WordList(self.standings())
            self.counts = Counter(word for run in runs for word in listed.segment(run))

    def standings(self, labelled: Iterable[LabelledClause] = ()) -> dict[str, str]:
        seen = Counter(key for clause in labelled for key in clause.keys)
        return {
            word: standing(
                [*self.sources.get(word, ()), *LABELLED * (word in seen)],
                self.counts[word] + seen[word],
            )
            for word in sorted({*self.sources, *self.counts, *seen})
            if len(word) <= LONGEST_WORD
        }


def with_affix_hints(hints: dict[str, str]) -> dict[str, str]:
    """Add the usual tag of the words with each first and last character, and how usual it is."""
    votes: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for word, found in hints.items():
        if len(word) > 1 and (tag := found.partition(" ")[0]) in TAGS:
            for affix in affixes(word):
                votes[affix][tag] += 1
    usual = ((affix, *tags.most_common(1)[0], tags.total()) for affix, tags in votes.items())
    return hints | {affix: f"{tag} {4 * n // (total + 1)}" for affix, tag, n, total in usual}
