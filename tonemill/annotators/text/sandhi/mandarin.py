"""Mandarin sandhi: the third tone, 一 and 不."""

from collections.abc import Sequence
from itertools import accumulate

from tonemill.annotators.text.sandhi.tones import Tones, tone_of
from tonemill.lexicons.syllable import NEUTRAL_TONE
from tonemill.schemas.words import SpokenSyllable, Word

_DIGITS = frozenset("〇零一二三四五六七八九十")
_BEFORE_PLAIN_ONE = _DIGITS | frozenset("第初")
_AFTER_PLAIN_ONE = _DIGITS | frozenset("月號号")
_UNITS = frozenset("百千萬万億亿")


def tones(clause: Sequence[Word], lang: str) -> list[Tones]:
    syllables = [syllable for word in clause for syllable in word.syllables]
    sizes = [len(word.syllables) for word in clause]
    word_ends = {stop - 1: number for number, stop in enumerate(accumulate(sizes))}
    spoken: list[Tones] = [
        (NEUTRAL_TONE if s.neutral or tone_of(s) == "5" else tone_of(s),) for s in syllables
    ]
    for index, syllable in enumerate(syllables[:-1]):
        ends_longer_word = index in word_ends and sizes[word_ends[index]] > 1
        if (syllable.text, syllable.reading) == ("不", "bu4") and not syllable.neutral:
            spoken[index] = ("2" if tone_of(syllables[index + 1]) == "4" else "4",)
        elif (syllable.text, syllable.reading) == ("一", "yi1") and not ends_longer_word:
            spoken[index] = _one(syllables, index)
    _raise_third_tones(spoken, word_ends, sizes)
    return spoken


def _one(syllables: list[SpokenSyllable], index: int) -> Tones:
    """一 keeps its tone as a digit or an ordinal, and is neutral in 看一看."""
    before, after = syllables[index - 1].text if index else "", syllables[index + 1]
    changed = "2" if tone_of(after) in ("4", "5") else "4"
    in_number = before in _BEFORE_PLAIN_ONE and after.text not in _UNITS
    if in_number or after.text in _AFTER_PLAIN_ONE or (before, after.text) == ("月", "日"):
        return ("1",)
    counted_twice = index > 1 and syllables[index - 2].text == "一"
    return (NEUTRAL_TONE, changed) if before == after.text and not counted_twice else (changed, "1")


def _raise_third_tones(spoken: list[Tones], word_ends: dict[int, int], sizes: list[int]) -> None:
    """Words go first, and then the junctures between them: 小老鼠 is 3 2 3, 展覽館 2 2 3."""
    pairs = [i for i in range(len(spoken) - 1) if spoken[i] == spoken[i + 1] == ("3",)]
    for index in pairs:
        if index not in word_ends:
            spoken[index] = ("2",)
    for index in reversed(pairs):
        if index in word_ends:
            word = word_ends[index]
            close = min(sizes[word : word + 2]) == 1 and spoken[index + 1][0] == "3"
            spoken[index] = ("2", "3") if close else ("3", "2")
