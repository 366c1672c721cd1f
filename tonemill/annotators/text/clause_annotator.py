"""Running one language's segmenter, tagger and reader on clauses."""

import re
from collections.abc import Sequence
from itertools import pairwise

from tonemill.annotators.text.characters import FOREIGN
from tonemill.annotators.text.clauses import Clause
from tonemill.annotators.text.letters import in_letters
from tonemill.annotators.text.loading import load_parts
from tonemill.annotators.text.model_files import ModelFolder
from tonemill.annotators.text.readings.reader import Reader, Unread
from tonemill.annotators.text.segmentation.words import Span, cut, spans_at
from tonemill.annotators.text.stand_ins import StandIns
from tonemill.annotators.text.tags import FOREIGN_TAG, TAGS
from tonemill.lexicons.dictionaries.lexicon import Lexicon
from tonemill.schemas.words import Token, Word

_TRIPLE = re.compile(r"(.)\1\1")


class ClauseAnnotator:
    def __init__(self, lexicon: Lexicon, models: ModelFolder | None) -> None:
        self._lexicon = lexicon
        self._parts = load_parts(lexicon, models)
        self._reader = Reader(lexicon, self._parts.readings, self._parts.standings)
        self._is_taigi = lexicon.lang.startswith("nan")
        self._stand_ins = StandIns(lexicon)
        self._own_words = {lexicon.key(w) for sheet in lexicon.sheets for w in sheet.own_words}
        self._own_sizes = sorted({len(word) for word in self._own_words} - {1}, reverse=True)

    def words(self, run: Sequence[Clause]) -> list[list[Word]]:
        """The words of each clause."""
        texts = [self._stand_ins.han(clause.tokens) for clause in run]
        keys = list(map(self._lexicon.key, texts))
        places = list(map(spans_at, self._starts(keys, run)))
        words = list(map(cut, keys, places))
        tags = self._parts.tagger.tag_all(words, list(map(self._allowed_tags, words)))
        return list(map(self._read, map(_unread, run, texts, places, words, tags), run))

    def _read(self, words: list[Unread], clause: Clause) -> list[Word]:
        return [
            Word(
                _spelled(word.tokens),
                word.tokens[0].char_start,
                word.tokens[-1].char_end,
                read.syllables,
                word.tag,
                read.listed,
                read.candidates,
                lang=word.tokens[0].lang,
            )
            for word, read in zip(words, self._reader.read(words, clause.mark), strict=True)
        ]

    def _starts(self, keys: list[str], run: Sequence[Clause]) -> list[list[bool | None]]:
        """The writer's hyphens and spaces come first, then the user's words, then the model."""
        starts = [self._with_own_words(k, c.boundaries) for k, c in zip(keys, run, strict=True)]
        unsettled = [index for index, settled in enumerate(starts) if None in settled]
        guessed = self._parts.segmenter.starts_all([keys[index] for index in unsettled])
        for index, guesses in zip(unsettled, guessed, strict=True):
            if self._is_taigi and _TRIPLE.search(keys[index]):
                guesses = self._with_triples(keys[index], guesses)
            pairs = zip(starts[index], guesses, strict=True)
            starts[index] = [guess if given is None else given for given, guess in pairs]
        return starts

    def _with_triples(self, key: str, starts: list[bool]) -> list[bool]:
        """An adjective said three times is one word (紅紅紅), but too rare to be learned."""
        joined = [*starts, True]
        for match in _TRIPLE.finditer(key):
            start, stop = match.span()
            if joined[start] and joined[stop] and "VH" in self._parts.tagger.tag([*match[0]]):
                joined[start + 1 : stop] = False, False
        return joined[:-1]

    def _with_own_words(self, key: str, boundaries: list[bool | None]) -> list[bool | None]:
        settled = [*boundaries, True]
        for size in self._own_sizes:
            for start in range(len(key) - size + 1):
                stop = start + size
                free = settled[start] is not False and settled[stop] is not False
                if (
                    free
                    and key[start:stop] in self._own_words
                    and not any(settled[start + 1 : stop])
                ):
                    settled[start : stop + 1] = [True, *[False] * (size - 1), True]
        return settled[:-1]

    def _allowed_tags(self, keys: list[str]) -> dict[int, Sequence[str]]:
        allowed: dict[int, Sequence[str]] = {}
        for index, key in enumerate(keys):
            if not key.strip(FOREIGN):
                allowed[index] = [FOREIGN_TAG]
            elif key in self._own_words:
                own = (entry for entry in self._lexicon.entries(key) if entry.layer == "own")
                if tags := [tag for entry in own for tag in entry.tags if tag in TAGS]:
                    allowed[index] = tags
        return allowed


def _unread(
    clause: Clause, han: str, places: list[Span], keys: list[str], tags: list[str]
) -> list[Unread]:
    return [
        Unread(clause.tokens[start:stop], han[start:stop], key, tag, start in clause.pauses)
        for (start, stop), key, tag in zip(places, keys, tags, strict=True)
    ]


def _spelled(tokens: Sequence[Token]) -> str:
    """Two syllables in letters that were written apart get a hyphen between them."""
    text = tokens[0].text
    for last, token in pairwise(tokens):
        if last.char_end < token.char_start and in_letters(text[-1] + token.text[0]):
            text += "-"
        text += token.text
    return text
