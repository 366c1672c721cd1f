"""Training examples."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

from msgspec import Struct

from tonemill.lexicons.dictionaries.entry import Readings

_FOLDS = 8
_RARE_TAG = 0.1


class LabelledWord(Struct, frozen=True):
    """A word's key, with whatever its corpus says about it."""

    key: str
    tag: str | None = None
    readings: Readings | None = None
    neutral: tuple[int, ...] = ()


class LabelledClause(Struct, frozen=True):
    words: tuple[LabelledWord, ...]
    mark: str = ""
    """The punctuation that ends the clause."""

    @property
    def keys(self) -> list[str]:
        return [word.key for word in self.words]

    @property
    def text(self) -> str:
        return "".join(self.keys)


def tags_in(clauses: Iterable[LabelledClause]) -> dict[str, str]:
    """Each word's usual tags, as a `Vocabulary` holds them."""
    return {
        word: " ".join(tag for tag, n in tags.most_common(3) if n >= _RARE_TAG * tags.total())
        for word, tags in tag_counts(clauses).items()
    }


def tag_counts(clauses: Iterable[LabelledClause]) -> dict[str, Counter[str]]:
    counts: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for clause in clauses:
        for word in clause.words:
            if word.tag:
                counts[word.key][word.tag] += 1
    return dict(counts)


def folds(
    clauses: Sequence[LabelledClause],
) -> Iterator[tuple[Sequence[LabelledClause], list[LabelledClause]]]:
    """Each stretch of a corpus with the rest of it.

    A stretch gets its word lists from the rest. Otherwise every training word would be listed,
    and the model would never learn what to do with a new one.
    """
    size = -(-len(clauses) // _FOLDS)
    for start in range(0, len(clauses), size):
        yield clauses[start : start + size], [*clauses[:start], *clauses[start + size :]]
