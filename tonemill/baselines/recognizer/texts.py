"""What the language models learn from a text: its words, their pairs, tags and readings."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

from tqdm import tqdm

from tonemill.baselines.recognizer.units import Base, bases_of
from tonemill.pipelines.jobs.annotate import TextPipeline
from tonemill.pipelines.readers.decoding import read_lines
from tonemill.schemas.words import PUNCTUATION_TAG, Word

EDGE = "</s>"

Sentence = Sequence[Word]


@dataclass
class Counts:
    """`held_out` has the `wording` of the sentences that must not be learned."""

    lang: str
    held_out: Collection[str] = ()
    words: Counter[str] = field(default_factory=Counter)
    pairs: Counter[tuple[str, str]] = field(default_factory=Counter)
    tags: Counter[tuple[str, str]] = field(default_factory=Counter)
    pronunciations: Counter[tuple[str, tuple[Base, ...]]] = field(default_factory=Counter)
    withheld: int = 0

    def add(self, sentences: Iterable[Sentence]) -> None:
        for sentence in filter(None, sentences):
            if wording(sentence) in self.held_out:
                self.withheld += 1
                continue
            tokens = [token_of(word) for word in sentence]
            self.words.update([*tokens, EDGE])
            self.pairs.update(pairwise([EDGE, *tokens, EDGE]))
            for token, word in zip(tokens, sentence, strict=True):
                if word.pos:
                    self.tags[token, word.pos] += 1
                if bases := bases_of(word, self.lang):
                    self.pronunciations[token, bases] += 1

    def usual_tags(self) -> dict[str, str]:
        return {word: tag for (word, tag), _ in reversed(self.tags.most_common())}


def token_of(word: Word) -> str:
    """The word as the language models and the hypotheses write it."""
    return token(word.text, guest=word.lang is not None)


def token(text: str, *, guest: bool = False) -> str:
    joined = "-".join(text.split())
    return f"《{joined}》" if guest else joined


def wording(sentence: Sentence) -> str:
    """The same however the sentence is cut into words, or punctuated."""
    return "".join(word.text for word in sentence)


def read_sentences(
    paths: Iterable[Path], pipeline: TextPipeline, encoding: str | None
) -> Iterator[Sentence]:
    """Each line of plain text, normalized, segmented and tagged as a transcript would be."""
    for path in paths:
        lines = read_lines(path, encoding)
        for line in tqdm(lines, path.name, leave=False, disable=None, unit=" lines"):
            yield [word for word in pipeline.annotate(line) if word.pos != PUNCTUATION_TAG]
