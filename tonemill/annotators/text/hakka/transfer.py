"""The Mandarin segmenter and tagger, at work on Hakka."""

from collections.abc import Callable, Mapping, Sequence

from tonemill.annotators.text.characters import NUMERALS
from tonemill.annotators.text.hakka.function_words import CLASSIFIERS, mandarin_key, stand_ins
from tonemill.annotators.text.hakka.word_building import built_tags, join_built_words
from tonemill.annotators.text.segmentation.segmenter import Segmenter
from tonemill.annotators.text.segmentation.words import spans_at
from tonemill.annotators.text.tagging.tagger import Allowed, Clauses, Tagger

_BEFORE_CLASSIFIER = NUMERALS | frozenset("幾這該逐每")


class HakkaTransfer(Segmenter, Tagger):
    """`tags` are those of the Hakka dictionary, and `glosses` come from the user's lexicons."""

    def __init__(
        self,
        segmenter: Segmenter,
        tagger: Tagger,
        tags: Mapping[str, str],
        glosses: Callable[[str], Sequence[str]],
    ) -> None:
        self._segmenter = segmenter
        self._tagger = tagger
        self._tags = tags
        self._glosses = glosses

    def starts_all(self, keys: Sequence[str]) -> list[list[bool]]:
        in_mandarin = self._segmenter.starts_all(list(map(mandarin_key, keys)))
        return list(map(self._hakka_starts, keys, in_mandarin))

    def tag_all(self, clauses: Clauses, allowed: Sequence[Allowed]) -> list[list[str]]:
        in_mandarin = [list(map(self._in_mandarin, words)) for words in clauses]
        return self._tagger.tag_all(in_mandarin, list(map(self._hakka_tags, clauses, allowed)))

    def _hakka_starts(self, key: str, in_mandarin: list[bool]) -> list[bool]:
        starts = [*in_mandarin, True]
        for start, stop in spans_at(in_mandarin):
            # To the Mandarin model, a Hakka classifier is part of some new word.
            if not self._tags_of(key[start:stop]):
                for index in range(max(start, 1), stop):
                    if key[index] in CLASSIFIERS and key[index - 1] in _BEFORE_CLASSIFIER:
                        starts[index] = starts[index + 1] = True
        return join_built_words(key, starts[:-1], self._tags_of)

    def _hakka_tags(self, words: Sequence[str], allowed: Allowed) -> Allowed:
        choices: dict[int, Sequence[str]] = {}
        for index, word in enumerate(words):
            if word in CLASSIFIERS and index and words[index - 1][-1] in _BEFORE_CLASSIFIER:
                choices[index] = ["Nf"]
            elif tags := self._tags_of(word).split() or built_tags(word, self._tags_of):
                choices[index] = tags
        return {**choices, **allowed}

    def _tags_of(self, word: str) -> str:
        return self._tags.get(mandarin_key(word), "")

    def _in_mandarin(self, word: str) -> str:
        key = mandarin_key(word)
        if key in stand_ins():
            return stand_ins()[key]
        glosses = () if key in self._tags else self._glosses(word)
        return mandarin_key(glosses[0]) if glosses else key
