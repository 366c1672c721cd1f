"""Speaking Sixian with the synthesizer that is built into Praat."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import parselmouth
from parselmouth.praat import call

from tonemill.lexicons.languages import get_language
from tonemill.lexicons.syllable import Syllable
from tonemill.schemas.recording import ANALYSIS_RATE
from tonemill.schemas.words import PUNCTUATION_TAG, Word

SIXIAN = get_language("hak-sixian")
WORDS_A_MINUTE = 175
WORD_GAP = 0.0
PITCH_SCALE, PITCH_RANGE_SCALE = 1.0, 1.0

# The voice numbers the tones in an order of its own. The keys are tone values.
_TONE_DIGITS = {"24": 1, "11": 2, "31": 3, "55": 4, "2": 5, "5": 6}
_WORD_TIER = 3  # Of the synthesizer's TextGrid. Each syllable is prompted as a word.


@dataclass(frozen=True)
class Speech:
    sound: parselmouth.Sound
    syllables: list[tuple[float, float]]
    """Each syllable's start and end, as the synthesizer reports them."""


def speak(words: Iterable[Word], voice: str) -> Speech:
    synthesizer = call("Create SpeechSynthesizer", "Hakka Chinese", voice)
    settings = (ANALYSIS_RATE, WORD_GAP, PITCH_SCALE, PITCH_RANGE_SCALE, WORDS_A_MINUTE, "IPA")
    call(synthesizer, "Speech output settings", *settings)
    grid, sound = call(synthesizer, "To Sound", "".join(_prompt(words)).strip(), "yes")
    spans = [
        (
            call(grid, "Get start time of interval", _WORD_TIER, number),
            call(grid, "Get end time of interval", _WORD_TIER, number),
        )
        for number in range(1, call(grid, "Get number of intervals", _WORD_TIER) + 1)
        if call(grid, "Get label of interval", _WORD_TIER, number)
    ]
    return Speech(sound, spans)


def _prompt(words: Iterable[Word]) -> Iterator[str]:
    """The voice reads Pha̍k-fa-sṳ with tone digits, and applies no sandhi itself."""
    for word in words:
        if word.pos == PUNCTUATION_TAG:
            yield ","
        for syllable in word.syllables:
            initial, final, tone = SIXIAN.split(syllable.surface or "")
            letters = SIXIAN.spell(Syllable(initial, final, ""), "pfs-number")
            yield f" {letters}{_TONE_DIGITS[tone]}"
