"""An utterance as a person sees it in Praat. These records are stored inside the TextGrid."""

from collections.abc import Iterator, Sequence
from itertools import accumulate

from msgspec import Struct

from tonemill.lexicons.languages import get_language
from tonemill.pipelines.readers.praat import Interval, Tier
from tonemill.schemas.utterance import SILENCE, UNKNOWN_SPEECH, Phone, Utterance

TIERS = ("words", "pos", "syllables", "surface", "phones", "breaks")
WORDS, TAGS, SYLLABLES, SURFACES, PHONES, BREAKS = TIERS
RESPELLED = "respelled"
"""Stands for the tier that `--text` adds, of which only the boundaries are read."""

UNKNOWN = "?"
"""The label of an unknown reading, tag or break, since an empty interval is a pause."""

MIDDLE = "initial_duration"
"""The column that is marked when the boundary between initial and final is moved."""

USUAL_INITIAL = 0.3  # Of its syllable, where nothing better is known.


class SyllableLabels(Struct, array_like=True):
    text: str
    reading: str | None
    surface: str | None
    break_after: str | None
    phones: tuple[str, ...]
    start: float
    middle: float | None
    end: float
    edits: tuple[str, ...] = ()
    """The columns that a person changed, in this file or in one that it was rebuilt from."""

    def mark(self, *columns: str) -> None:
        self.edits = tuple(dict.fromkeys([*self.edits, *columns]))

    def phone_intervals(self) -> list[Interval]:
        times = [self.start, *([self.middle] if self.middle is not None else []), self.end]
        return [Interval(times[i], times[i + 1], label) for i, label in enumerate(self.phones)]


class WordLabels(Struct, array_like=True):
    text: str
    pos: str | None
    lang: str
    size: int
    """In syllables."""
    edits: tuple[str, ...] = ()

    def mark(self, column: str) -> None:
        self.edits = tuple(dict.fromkeys([*self.edits, column]))


class Noise(Struct, array_like=True):
    """Speech that the transcript lacks."""

    start: float
    end: float
    edited: bool = False


class Labels(Struct, array_like=True):
    words: list[WordLabels]
    syllables: list[SyllableLabels]
    noises: list[Noise]
    silenced: list[float]
    """The middle of each noise that a person turned into silence."""
    timed: bool
    """False for an utterance that could not be aligned, whose times are placeholders."""
    retyped: bool
    """A person changed, added or removed syllables of the text."""

    def word_ranges(self) -> list[range]:
        stops = accumulate(word.size for word in self.words)
        return [range(stop - word.size, stop) for word, stop in zip(self.words, stops, strict=True)]

    def word_spans(self) -> list[tuple[float, float]]:
        return [(self.syllables[r[0]].start, self.syllables[r[-1]].end) for r in self.word_ranges()]

    def langs(self) -> list[str]:
        """Of each syllable."""
        return [word.lang for word in self.words for _ in range(word.size)]


def labels_of(utterance: Utterance) -> Labels:
    words = [
        WordLabels(w.text, w.pos, w.lang or utterance.lang, len(w.syllables), w.corrected)
        for w in utterance.words
        if w.syllables
    ]
    timings = utterance.syllable_phones()
    timed = all(timings)
    syllables = [
        SyllableLabels(
            text=s.text,
            reading=s.reading,
            surface=s.surface,
            break_after=s.prosody.break_after,
            phones=tuple(phone.label for phone in phones),
            start=phones[0].start,
            middle=phones[1].start if len(phones) > 1 else None,
            end=phones[-1].end,
            edits=s.corrected,
        )
        for s, phones in zip(
            utterance.syllables, timings if timed else _placeholders(utterance), strict=True
        )
    ]
    noises = [
        Noise(phone.start, phone.end, phone.corrected)
        for phone in utterance.phones
        if phone.syllable_index is None and phone.label == UNKNOWN_SPEECH
    ]
    # A corrected silence that no moved edge accounts for is where a person removed a noise.
    edges = {s.start for s in syllables if "start" in s.edits}
    edges |= {s.end for s in syllables if "end" in s.edits}
    silenced = [
        (phone.start + phone.end) / 2
        for phone in utterance.phones
        if phone.corrected and phone.label == SILENCE and not {phone.start, phone.end} & edges
    ]
    return Labels(words, syllables, noises, silenced, timed, "text" in utterance.corrected)


def phones_of(reading: str | None, lang: str) -> tuple[str, ...]:
    if reading is None:
        return (UNKNOWN_SPEECH,)
    return tuple(filter(None, get_language(lang).split(reading)[:2]))


def tiers_of(labels: Labels, duration: float) -> list[Tier]:
    """The labelled intervals of each tier. Only `phones` labels its pauses."""
    spans = list(zip(labels.word_spans(), labels.words, strict=True))
    syllables = labels.syllables
    return [
        Tier(WORDS, [Interval(*span, word.text) for span, word in spans]),
        Tier(TAGS, [Interval(*span, word.pos or UNKNOWN) for span, word in spans]),
        Tier(SYLLABLES, [Interval(s.start, s.end, s.reading or UNKNOWN) for s in syllables]),
        Tier(SURFACES, [Interval(s.start, s.end, s.surface or UNKNOWN) for s in syllables]),
        Tier(PHONES, list(_with_silences(speech_of(labels), duration))),
        Tier(BREAKS, [Interval(s.start, s.end, s.break_after or UNKNOWN) for s in syllables]),
    ]


def speech_of(labels: Labels) -> list[Interval]:
    phones = [phone for syllable in labels.syllables for phone in syllable.phone_intervals()]
    return sorted([*phones, *(Interval(n.start, n.end, UNKNOWN_SPEECH) for n in labels.noises)])


def _with_silences(speech: Sequence[Interval], duration: float) -> Iterator[Interval]:
    reached = 0.0
    for interval in speech:
        yield from (Interval(reached, interval.start, SILENCE), interval)
        reached = interval.end
    yield Interval(reached, duration, SILENCE)


def _placeholders(utterance: Utterance) -> Iterator[list[Phone]]:
    """Syllables of one length, with room for a pause at each end."""
    readings = [(s.reading, w.lang or utterance.lang) for w in utterance.words for s in w.syllables]
    length = (utterance.duration or 0) / (len(readings) + 2)
    for number, (reading, lang) in enumerate(readings, 1):
        labels = phones_of(reading, lang)
        places = [0, USUAL_INITIAL, 1] if len(labels) > 1 else [0, 1]
        times = [round((number + place) * length, 6) for place in places]
        yield [Phone(label, times[i], times[i + 1]) for i, label in enumerate(labels)]
