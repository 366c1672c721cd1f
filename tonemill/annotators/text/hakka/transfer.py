"""The Mandarin segmenter and tagger, at work on Hakka."""

from collections.abc import Callable, Mapping, Sequence

from tonemill.annotators.text.characters import NUMERALS
from tonemill.annotators.text.hakka.function_words import CLASSIFIERS, mandarin_key, stand_ins
from tonemill.annotators.text.hakka.word_building import built_tags, join_built_words
from tonemill.annotators.text.segmentation.segmenter import Segmenter
from tonemill.annotators.text.segmentation.words import spans_at
from tonemill.annotators.text.tagging.tagger import Allowed, Tagger

_BEFORE_CLASSIFIER = NUMERALS | frozenset("幾這該逐每")


class HakkaTransfer:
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

    def starts(self, key: str) -> list[bool]:
        starts = [*self._segmenter.starts(mandarin_key(key)), True]
        for start, stop in spans_at(starts[:-1]):
            # To the Mandarin model, a Hakka classifier is part of some new word.
            if not self._tags_of(key[start:stop]):
                for index in range(max(start, 1), stop):
                    if key[index] in CLASSIFIERS and key[index - 1] in _BEFORE_CLASSIFIER:
                        starts[index] = starts[index + 1] = True
        return join_built_words(key, starts[:-1], self._tags_of)

    def tag(self, words: Sequence[str], allowed: Allowed) -> list[str]:
        choices: dict[int, Sequence[str]] = {}
        for index, word in enumerate(words):
            if word in CLASSIFIERS and index and words[index - 1][-1] in _BEFORE_CLASSIFIER:
                choices[index] = ["Nf"]
            elif tags := self._tags_of(word).split() or built_tags(word, self._tags_of):
                choices[index] = tags
        return self._tagger.tag([self._in_mandarin(word) for word in words], {**choices, **allowed})

    def _tags_of(self, word: str) -> str:
        return self._tags.get(mandarin_key(word), "")

    def _in_mandarin(self, word: str) -> str:
        key = mandarin_key(word)
        if key in stand_ins():
            return stand_ins()[key]
        glosses = () if key in self._tags else self._glosses(word)
        return mandarin_key(glosses[0]) if glosses else key
