"""Hakka sandhi: a tone changes according to the citation tone after it."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest

from tonemill.annotators.text.sandhi.tones import Tones, tone_of
from tonemill.lexicons.sandhi.hakka import CHANGES, SUFFIX_CHANGES
from tonemill.lexicons.syllable import NEUTRAL_TONE
from tonemill.schemas.words import Word

_NOUNS = ("Na", "Nb", "Nc", "Nd", "Ng")
_UNSTRESSED = ("DE", "T")


def tones(clause: Sequence[Word], lang: str) -> Iterator[Tones]:
    """Inside a word the change is certain; between words it depends on phrasing."""
    for word, following in zip_longest(clause, clause[1:]):
        citation = [tone_of(syllable) for syllable in word.syllables]
        for index, (syllable, tone) in enumerate(zip(word.syllables, citation, strict=True)):
            after_stem = (citation[index - 1] if index else "", syllable.reading or "")
            if syllable.neutral:
                yield (NEUTRAL_TONE,)
            elif suffix_tone := SUFFIX_CHANGES.get(lang, {}).get(after_stem):
                yield suffix_tone, tone
            elif index + 1 < len(citation):
                yield (_changed(tone, citation[index + 1], lang),)
            elif following is None or not following.syllables:
                yield (tone,)
            else:
                changed = _changed(tone, tone_of(following.syllables[0]), lang)
                yield (changed, tone) if _runs_on(word, following) else (tone, changed)


def _changed(tone: str, next_tone: str, lang: str) -> str:
    for change in CHANGES.get(lang, ()):
        if change.tone == tone and (not change.before or next_tone in change.before):
            return change.to
    return tone


def _runs_on(word: Word, following: Word) -> bool:
    """A monosyllable leans on the next word, as in 買新衫, unless it ends a noun phrase."""
    if len(word.syllables) > 1 or following.pos in _UNSTRESSED:
        return False
    return not (word.pos or "").startswith(_NOUNS) or (following.pos or "").startswith(_NOUNS)
