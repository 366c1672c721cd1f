"""What a synthesizer is asked to say, and what it answers with."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Self

from msgspec.structs import replace

from tonemill.annotators.context_labels import Context, contexts
from tonemill.annotators.pitch.spans import PAUSE
from tonemill.annotators.text.sandhi.apply import apply_sandhi
from tonemill.lexicons.languages import get_language
from tonemill.lexicons.syllable import Syllable
from tonemill.pipelines.readers.audio import Audio
from tonemill.schemas.arrays import Floats
from tonemill.schemas.recording import ANALYSIS_RATE
from tonemill.schemas.utterance import SILENCE, UNKNOWN_SPEECH, Utterance
from tonemill.schemas.words import Prosody, SpokenSyllable, Word

RATE = ANALYSIS_RATE
MARGIN = 0.2
"""Seconds of silence before and after a sentence."""


@dataclass(frozen=True)
class Sentence:
    words: tuple[Word, ...]
    lang: str
    pauses: tuple[bool, ...]
    """Whether a pause follows each syllable. One always follows the last."""

    @classmethod
    def as_spoken(cls, utterance: Utterance) -> Self:
        """An aligned utterance, with the pauses that its speaker made."""
        gaps = (b[0].start - a[-1].end for a, b in pairwise(utterance.syllable_phones()))
        pauses = (*(round(gap, 6) >= PAUSE for gap in gaps), True)
        return cls(utterance.words, utterance.lang, pauses)

    @cached_property
    def syllables(self) -> list[Syllable]:
        """With their spoken tones."""
        return [syllable for word in self.words for syllable in syllables_of(word, self.lang)]

    @cached_property
    def phones(self) -> list[tuple[str, int | None]]:
        """Each phone's label and its syllable's index, which is None for a silence."""
        phones: list[tuple[str, int | None]] = [(SILENCE, None)]
        for index, (initial, final, _) in enumerate(self.syllables):
            phones += [(label, index) for label in (initial, final) if label]
            if self.pauses[index]:
                phones.append((SILENCE, None))
        return phones

    @cached_property
    def contexts(self) -> list[Context]:
        return contexts(self.words, self.lang, self.phones)


@dataclass(frozen=True)
class Speech:
    audio: Audio
    finals: Floats
    """The start and end of each syllable's final, in seconds."""


def syllables_of(word: Word, lang: str) -> list[Syllable]:
    split = get_language(word.lang or lang).split
    forms = (syllable.surface or syllable.reading for syllable in word.syllables)
    return [split(form) if form else Syllable("", UNKNOWN_SPEECH, "") for form in forms]


def as_written(words: Sequence[Word], lang: str) -> list[Word]:
    """The words without what the recording told of them: prosody, and tones chosen by contour."""

    def unheard(syllable: SpokenSyllable) -> SpokenSyllable:
        neutral = syllable.neutral and syllable.tone_source != "contour"
        return replace(syllable, prosody=Prosody(), neutral=neutral)

    def merged(plain: Word, ruled: Word) -> Word:
        pairs = zip(plain.syllables, ruled.syllables, strict=True)
        return replace(
            plain, syllables=tuple(b if a.tone_source == "contour" else a for a, b in pairs)
        )

    plain = [replace(word, syllables=tuple(map(unheard, word.syllables))) for word in words]
    return list(map(merged, plain, apply_sandhi(plain, lang)))
