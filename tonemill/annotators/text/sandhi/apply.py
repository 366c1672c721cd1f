"""The entry point of tone sandhi. It needs no model and no dictionary."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby

from msgspec.structs import replace

from tonemill.annotators.text.sandhi import hakka, mandarin, taigi
from tonemill.annotators.text.sandhi.tones import Tones, ends_clause, with_tone
from tonemill.schemas.words import SpokenSyllable, Word

_RULES = {"nan": taigi.tones, "hak": hakka.tones, "cmn": mandarin.tones}


def apply_sandhi(words: Sequence[Word], lang: str) -> tuple[Word, ...]:
    """Set `surface`, `tone_source` and `other_surfaces` on the spoken words of an utterance.

    They follow from readings, tags, `neutral` and punctuation alone, so a second call changes
    nothing. A tone that was given or corrected is kept.
    """
    spoken = []
    for code, run in groupby(words, key=lambda word: word.lang or lang):
        rules = _RULES.get(code.partition("-")[0])
        for clause in _clauses(list(run)):
            if rules is None:
                spoken += [_as_read(word) for word in clause]
                continue
            tones = iter(rules(clause, code))
            for word in clause:
                syllables = [_with_tones(syllable, next(tones)) for syllable in word.syllables]
                spoken.append(replace(word, syllables=tuple(syllables)))
    return tuple(spoken)


def _clauses(words: list[Word]) -> Iterator[list[Word]]:
    start = 0
    for stop, word in enumerate(words, 1):
        if stop == len(words) or ends_clause(word):
            yield words[start:stop]
            start = stop


def _is_settled(syllable: SpokenSyllable) -> bool:
    return syllable.tone_source in ("given", "corrected")


def _as_read(word: Word) -> Word:
    syllables = (s if _is_settled(s) else replace(s, surface=s.reading) for s in word.syllables)
    return replace(word, syllables=tuple(syllables))


def _with_tones(syllable: SpokenSyllable, tones: Tones) -> SpokenSyllable:
    if _is_settled(syllable):
        return syllable
    if syllable.reading is None:
        return replace(syllable, surface=None, tone_source=None, other_surfaces=())
    surface, others = _surfaces(syllable.reading, tones)
    return replace(syllable, surface=surface, tone_source="rule", other_surfaces=others)


@lru_cache(maxsize=1 << 14)
def _surfaces(reading: str, tones: Tones) -> tuple[str, tuple[str, ...]]:
    surface, *others = [with_tone(reading, tone) for tone in dict.fromkeys(tones)]
    return surface, tuple(others)
