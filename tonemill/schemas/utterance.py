"""The record that travels through the stages, each of which fills in its part."""

from collections.abc import Iterable
from itertools import islice
from typing import Self

from msgspec import Struct
from msgspec.structs import replace

from tonemill.schemas.findings.finding import Finding, Status, status_of
from tonemill.schemas.words import SpokenSyllable, Token, Word

SILENCE = "sil"
UNKNOWN_SPEECH = "spn"

Seconds = float


class Phone(Struct, frozen=True, omit_defaults=True):
    """An initial, a final, a silence or unknown speech. An utterance's phones tile it."""

    label: str
    start: Seconds
    end: Seconds
    syllable_index: int | None = None
    score: float | None = None
    corrected: bool = False


class Utterance(Struct, frozen=True, omit_defaults=True, kw_only=True):
    """An input row, or a sentence-sized piece of a long one."""

    # From `ingest`.
    id: str
    source_id: str
    lang: str
    text_raw: str
    speaker: str | None = None
    audio: str | None = None
    """The path as the source gives it. None in a corpus of text alone."""
    offset: Seconds = 0.0
    duration: Seconds | None = None
    """None means "to the end of the recording", until `align` has looked at it."""
    given_romanization: str | None = None
    split: str | None = None
    extras: dict[str, str] = {}
    """The source's other columns."""
    findings: tuple[Finding, ...] = ()

    # From `normalize` and `tag`.
    text: str | None = None
    tokens: tuple[Token, ...] = ()
    """Emptied by `tag`, which turns them into words."""
    words: tuple[Word, ...] = ()
    """The spoken words. Punctuation is in their `punctuation_after`."""
    excluded_pieces: tuple[str, ...] = ()
    """The ids of the pieces of this long row that a person excluded, for training to pass over."""

    # From `acoustics` and `align`.
    recording: str | None = None
    """The key of the recording in the acoustics store."""
    sample_rate: int | None = None
    phones: tuple[Phone, ...] = ()
    align_score: float | None = None

    # From `prosody`, in syllables a second.
    speech_rate: float | None = None
    articulation_rate: float | None = None

    corrected: tuple[str, ...] = ()
    """The columns that a person changed."""

    @property
    def status(self) -> Status:
        return status_of(self.findings)

    @property
    def syllables(self) -> list[SpokenSyllable]:
        return [syllable for word in self.words for syllable in word.syllables]

    def syllable_phones(self) -> list[list[Phone]]:
        """The phones of each syllable; empty lists if the utterance is not aligned."""
        phones: list[list[Phone]] = [[] for word in self.words for _ in word.syllables]
        for phone in self.phones:
            if phone.syllable_index is not None:
                phones[phone.syllable_index].append(phone)
        return phones

    def with_findings(self, *findings: Finding) -> Self:
        return replace(self, findings=(*self.findings, *findings))

    def with_syllables(self, syllables: Iterable[SpokenSyllable]) -> Self:
        """A copy whose words hold these syllables, one for each that they hold now."""
        rest = iter(syllables)
        words = (replace(w, syllables=tuple(islice(rest, len(w.syllables)))) for w in self.words)
        return replace(self, words=tuple(words))
