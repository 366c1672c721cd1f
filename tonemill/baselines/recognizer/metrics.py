"""What `metrics.json` holds. Accuracies and shares are percentages."""

from msgspec import Struct

FORMAT = 1


class Estimate(Struct, frozen=True):
    """A percentage, with the middle 95% of its values when the utterances are resampled."""

    value: float
    low: float
    high: float


class Confusion(Struct, frozen=True):
    said: str
    heard: str
    count: int
    of: int
    """How often `said` was said."""


class CheckedFinals(Struct, frozen=True):
    """A final's open twin is what remains without its stop: `ia` for `iah`, `iap` and `iak`."""

    checked: int
    heard_as_open_twin: int
    heard_as_other_checked: int
    open: int
    heard_as_checked_twin: int


class Confusions(Struct, frozen=True):
    initials: list[Confusion]
    finals: list[Confusion]
    checked_finals: CheckedFinals


class SplitSize(Struct, frozen=True):
    utterances: int
    seconds: float
    syllables: int


class Gain(Struct, frozen=True):
    """Points of accuracy over the system that lacks only this one's method."""

    over: str
    syllables: Estimate
    characters: Estimate | None


class SystemMetrics(Struct, frozen=True):
    syllable_accuracy: Estimate
    character_accuracy: Estimate | None
    word_accuracy: Estimate | None
    perplexity: float | None
    gain: Gain | None
    weights: dict[str, float]
    mixture: dict[str, float]
    """The share of each part of the language model, from 0 to 1."""
    tied_states: int
    gaussians: int


class TextMetrics(Struct, frozen=True):
    words: int
    mandarin_words: int
    withheld_sentences: int
    """Sentences of the text that were not learned, because dev or test has them too."""
    vocabulary: int
    out_of_vocabulary: float
    """Of the test split's words."""
    best_system: str
    """The one with the fewest errors on dev, which `word` repeats."""


class MergedSounds(Struct, frozen=True):
    host: str
    mandarin: str
    role: str
    distance: float


class BilingualMetrics(Struct, frozen=True):
    """On spliced utterances."""

    mandarin_share: float
    union_sounds: int
    merges: list[MergedSounds]
    systems: dict[str, SystemMetrics]


class Metrics(Struct, frozen=True, kw_only=True):
    format: int = FORMAT
    lang: str
    splits: dict[str, SplitSize]
    test_speakers: int
    test_speakers_heard: int
    """How many of them are in the train split too. Rows without a speaker count as one."""
    syllable_inventory: int
    systems: dict[str, SystemMetrics]
    text: TextMetrics | None
    confusions: Confusions
    """Of the system `syllable`."""
    bilingual: BilingualMetrics | None
