"""Taigi sandhi: every syllable changes its tone, except the last full one of a tone group."""

from collections.abc import Iterator, Sequence

from tonemill.annotators.text.sandhi.tone_groups import Edge, edges
from tonemill.annotators.text.sandhi.tones import Tones, letters_and_tone, tone_of
from tonemill.lexicons.sandhi import taigi
from tonemill.lexicons.syllable import NEUTRAL_TONE
from tonemill.schemas.words import SpokenSyllable, Word

_BEFORE_SPEECH = ("：", ":", "：「", "，", ",")
"""講 runs on across these into what is said."""


def tones(clause: Sequence[Word], lang: str) -> Iterator[Tones]:
    syllables = [syllable for word in clause for syllable in word.syllables]
    stop = 0
    for word, edge in zip(clause, edges(clause), strict=True):
        for index, syllable in enumerate(word.syllables):
            stop += 1
            following = syllables[stop] if stop < len(syllables) else None
            citation = tone_of(syllable)
            if syllable.neutral:
                yield _if_neutral(word, index, lang)
            elif following is None:
                yield _if_last(word, lang, alone=stop == 1)
            elif following.neutral:
                yield _before_neutral(word, index, following, lang)
            else:
                changed = _changed(word, index, lang)
                here = edge if index == len(word.syllables) - 1 else Edge.RUNS_ON
                if stop == len(syllables) - 1 and _may_be_neutral(following):
                    here = Edge.LIKELY_RUNS_ON if here is Edge.RUNS_ON else here
                yield _at_edge(here, citation, changed)


def _if_last(word: Word, lang: str, *, alone: bool) -> Tones:
    syllable = word.syllables[-1]
    citation = tone_of(syllable)
    if syllable.reading == taigi.SAYS and word.punctuation_after in _BEFORE_SPEECH:
        changed = _changed(word, len(word.syllables) - 1, lang)
        return (
            (citation, *changed) if word.punctuation_after in ("，", ",") else (*changed, citation)
        )
    return (citation, NEUTRAL_TONE) if _may_be_neutral(syllable) and not alone else (citation,)


def _before_neutral(word: Word, index: int, following: SpokenSyllable, lang: str) -> Tones:
    syllable = word.syllables[index]
    citation = tone_of(syllable)
    if following.reading not in taigi.PARTICLES and not _was_written(following):
        return (citation, *_changed(word, index, lang))
    # A verb's neutral tail may begin sooner than was predicted: 驚死矣 is often kiann--sí--ah.
    ends_verb = index > 0 and (word.pos or "").startswith("V")
    in_doubt = ends_verb and _may_be_neutral(syllable) and not _was_written(following)
    return (citation, NEUTRAL_TONE) if in_doubt else (citation,)


def _at_edge(edge: Edge, citation: str, changed: Tones) -> Tones:
    if edge is Edge.RUNS_ON:
        return changed
    if edge is Edge.LIKELY_RUNS_ON:
        return (*changed, citation)
    return (citation, *changed) if edge is Edge.LIKELY_ENDS else (citation,)


def _was_written(syllable: SpokenSyllable) -> bool:
    """Romanization marks its neutral tones, while those of Han text are predicted."""
    return syllable.reading_source in ("given", "spelling", "corrected")


def _may_be_neutral(syllable: SpokenSyllable) -> bool:
    reading = syllable.reading
    return reading in taigi.PARTICLES or (
        reading in taigi.OFTEN_NEUTRAL and not _was_written(syllable)
    )


def _if_neutral(word: Word, index: int, lang: str) -> Tones:
    syllable = word.syllables[index]
    if _was_written(syllable) or syllable.reading in taigi.PARTICLES:
        return (NEUTRAL_TONE,)
    if index == len(word.syllables) - 1:
        return NEUTRAL_TONE, tone_of(syllable)
    return (NEUTRAL_TONE, *_changed(word, index, lang))


def _changed(word: Word, index: int, lang: str) -> Tones:
    """The sandhi tone of a syllable, and then any that other speakers give it."""
    syllable = word.syllables[index]
    reading, rest = syllable.reading, word.syllables[index + 1 : index + 3]
    key = taigi.tone_key(*letters_and_tone(reading or ""))
    if key not in taigi.SOUTH:
        return (tone_of(syllable),)
    own, other = (taigi.NORTH, taigi.SOUTH) if lang == "nan-north" else (taigi.SOUTH, taigi.NORTH)
    thrice = len(rest) == 2 and reading == rest[0].reading == rest[1].reading
    if thrice and not (word.pos or "").startswith("Ne"):
        return (taigi.FIRST_OF_THREE[key],)
    if rest and rest[0].reading == taigi.DIMINUTIVE:
        return taigi.BEFORE_DIMINUTIVE[key], own[key]
    if reading in taigi.CHANGE_TWICE and _is_function_word(word):
        return "1", own[key]
    return own[key], other[key]


def _is_function_word(word: Word) -> bool:
    """甲 changes twice in 做甲, and once in 甲等."""
    if len(word.syllables) > 1:
        return (word.pos or "").startswith(("D", "C", "P", "VA", "VCL", "VE"))
    return not (word.pos or "").startswith(("N", "VH"))
