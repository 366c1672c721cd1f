"""Carrying Mandarin tags over to Taigi and Hakka, through translations and glosses."""

import random
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import product

from tonemill.annotators.text.labelled import LabelledClause, LabelledWord
from tonemill.annotators.text.loading import open_crfs
from tonemill.annotators.text.model_files import Models
from tonemill.annotators.text.segmentation.words import cut, spans_at
from tonemill.annotators.text.tags import TAGS
from tools.text_models import mandarin
from tools.text_models.sources import Headword, han_runs

_TAICORP_TAGS = {("矣", "T"): "Di", ("予", "VL"): "VK"}
"""Where the two corpora tag one use differently, Taigi follows its own corpus."""
_WEAKEST_LINK = 0.08
_SHARED_SPELLING = 0.5

Tagged = list[tuple[str, str]]
Links = Counter[tuple[str, str, str]]
"""How often a word stood for a Mandarin word with a tag."""


class Mandarin:
    def __init__(self, models: Models) -> None:
        self.vocabulary = models.vocabulary
        self._segmenter, self._tagger = open_crfs(models, self.vocabulary)

    def likely_tag(self, word: str) -> str | None:
        listed = self.vocabulary.tags.get(word) or self.vocabulary.hints.get(word, "")
        return tag if (tag := listed.partition(" ")[0]) in TAGS else None

    def tag(self, words: list[str]) -> list[str]:
        return self._tagger.tag(words)

    def annotate(self, text: str) -> Tagged:
        tagged: Tagged = []
        for run in han_runs(mandarin.key_of(text.replace(" ", ""))):
            words = cut(run, spans_at(self._segmenter.starts(run)))
            tagged += zip(words, self.tag(words), strict=True)
        return tagged


def link_words(pairs: Sequence[tuple[list[str], Tagged]]) -> Links:
    """Pair off the words of each sentence and its translation, the surest pairs first."""
    own: Counter[str] = Counter()
    other: Counter[str] = Counter()
    together: Counter[tuple[str, str]] = Counter()
    for words, tagged in pairs:
        translations = {word for word, _ in tagged}
        own.update(set(words))
        other.update(translations)
        together.update(product(set(words), translations))

    def strength(word: str, spelling: str, translation: str) -> float:
        dice = 2 * (together[word, translation] - 1) / (own[word] + other[translation])
        shared = len(set(spelling) & set(translation)) / max(len(spelling), len(translation))
        return dice + _SHARED_SPELLING * shared

    links: Links = Counter()
    for words, tagged in pairs:
        spellings = [mandarin.key_of(word) for word in words]
        free, free_translations = set(range(len(words))), set(range(len(tagged)))
        scored = (
            (strength(words[i], spellings[i], tagged[j][0]), i, j)
            for i, j in product(free, free_translations)
        )
        for score, i, j in sorted(scored, reverse=True):
            if score >= _WEAKEST_LINK and i in free and j in free_translations:
                links[words[i], *tagged[j]] += 1
                free.remove(i)
                free_translations.remove(j)
    return links


def linked_tags(links: Links) -> dict[str, Counter[str]]:
    tags: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for (word, _, tag), count in links.items():
        tags[word][tag] += count
    return dict(tags)


def gloss_tags(
    headwords: Iterable[Headword], key_of: Callable[[str], str], tag_of: Callable[[str], str | None]
) -> dict[str, Counter[str]]:
    tags: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for headword in headwords:
        for gloss in headword.glosses:
            if tag := tag_of(mandarin.key_of(gloss)):
                tags[key_of(headword.text)][tag] += 1
    return dict(tags)


def translated(
    clauses: Iterable[LabelledClause], links: Links, key_of: Callable[[str], str]
) -> list[LabelledClause]:
    """Tagged Mandarin, word by word in the other language: prose with names, and true tags."""
    choices: defaultdict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for (word, translation, tag), count in links.items():
        if count > 1:
            choices[translation, tag[0]][word] += count**2
    draw = random.Random(0).choices

    def translate(word: LabelledWord) -> LabelledWord:
        tag = word.tag or ""
        found = choices.get((mandarin.key_of(word.key), tag[0]))
        key = draw(list(found), list(found.values()))[0] if found else key_of(word.key)
        return LabelledWord(key, _TAICORP_TAGS.get((key, tag), tag))

    return [LabelledClause(tuple(map(translate, clause.words))) for clause in clauses]
