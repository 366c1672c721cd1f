"""The text of an utterance: tokens after `normalize`, and words of syllables from `tag` on."""

from typing import Literal

from msgspec import Struct

PUNCTUATION_TAG = "PUNCT"

ReadingSource = Literal["given", "spelling", "number", "lexicon", "guess", "audio", "corrected"]
"""Who chose a reading: the manifest's romanization, the transcript's own letters, the number
rules, a dictionary, a guess for an unknown word, the aligner, or a person."""

ToneSource = Literal["rule", "given", "contour", "corrected"]
Break = Literal["B0", "B1", "B2-1", "B2-2", "B2-3", "B3", "B4"]
BreakClass = Literal["BT0", "BT1", "BT2", "BT3"]


class Token(Struct, frozen=True, omit_defaults=True, gc=False):
    """One syllable, punctuation mark or foreign word, with its span in the raw text."""

    kind: Literal["syllable", "punctuation", "foreign"]
    text: str
    char_start: int
    char_end: int
    reading: str | None = None
    """The citation form, where the writer has already settled it."""
    reading_source: ReadingSource | None = None
    given_tone: str | None = None
    """The tone as spoken, where the romanization says so."""
    neutral: bool = False
    juncture: Literal["open", "joined", "split"] = "open"
    """What the writer's hyphens and spaces say about the boundary before this token."""
    lang: str | None = None
    """Set inside a span of another language."""


class Prosody(Struct, frozen=True, omit_defaults=True, gc=False):
    """What `prosody` measures on a syllable, and the break that it puts after it."""

    energy_db: float | None = None
    f0_mean: float | None = None
    f0_coefficients: tuple[float, float, float, float] | None = None
    break_after: Break | None = None
    break_class: BreakClass | None = None
    pitch_state: int | None = None
    duration_state: int | None = None
    energy_state: int | None = None


class SpokenSyllable(Struct, frozen=True, omit_defaults=True, gc=False):
    """A syllable in its sentence. One without a reading is aligned as unknown speech."""

    text: str
    reading: str | None = None
    reading_source: ReadingSource | None = None
    surface: str | None = None
    tone_source: ToneSource | None = None
    other_surfaces: tuple[str, ...] = ()
    """Spoken forms that the text allows as well, for the pitch contour to choose from."""
    neutral: bool = False
    prosody: Prosody = Prosody()
    corrected: tuple[str, ...] = ()
    """The columns that a person changed."""


class Pronunciation(Struct, frozen=True, gc=False):
    """One way to read a word: a citation form for each of its syllables."""

    readings: tuple[str, ...]
    prior: float


class Word(Struct, frozen=True, omit_defaults=True, gc=False):
    """A word. `char_start` and `char_end` are its span in the raw text."""

    text: str
    char_start: int
    char_end: int
    syllables: tuple[SpokenSyllable, ...] = ()
    pos: str | None = None
    in_lexicon: bool = False
    candidates: tuple[Pronunciation, ...] = ()
    """Every reading that the audio may choose, best first. Empty where there is no choice."""
    punctuation_after: str | None = None
    silence_after: bool = False
    """The transcript itself marks a silence here."""
    lang: str | None = None
    """Set on a word of another language than its utterance's."""
    corrected: tuple[str, ...] = ()
