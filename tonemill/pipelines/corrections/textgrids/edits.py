"""Comparing an edited TextGrid with what was exported, to learn what the person did."""

import re
from collections.abc import Iterator, Sequence
from copy import copy

from tonemill.lexicons.syllable import letters_of, tone_of
from tonemill.pipelines.corrections.textgrids import labels as tier
from tonemill.pipelines.corrections.textgrids.intervals import (
    moved,
    nearest,
    origins,
    overlap,
    retyped,
)
from tonemill.pipelines.corrections.textgrids.labels import (
    MIDDLE,
    UNKNOWN,
    Labels,
    Noise,
    SyllableLabels,
)
from tonemill.pipelines.corrections.textgrids.tiers import Tiers
from tonemill.pipelines.corrections.textgrids.timing import Edge, settle
from tonemill.pipelines.corrections.textgrids.typed import typed_break, typed_reading, typed_tone
from tonemill.pipelines.corrections.textgrids.word_edits import read_tags, read_words
from tonemill.pipelines.readers.praat import Interval
from tonemill.schemas.errors import DataError
from tonemill.schemas.utterance import SILENCE, UNKNOWN_SPEECH

_COARSER_TIERS = (tier.SYLLABLES, tier.SURFACES, tier.BREAKS, tier.WORDS, tier.TAGS, tier.RESPELLED)
_JOINED_SILENCE = re.compile(f"^(?:{SILENCE})+|(?:{SILENCE})+$")


def read_edits(before: Labels, drawn: Tiers, duration: float) -> Labels:
    """The labels as the person left them, with what they changed marked.

    `drawn` holds the labelled intervals of each tier. A tier that is missing is unchanged.
    """
    return _Comparison(before, drawn, duration).result()


class _Comparison:
    def __init__(self, before: Labels, drawn: Tiers, duration: float) -> None:
        self.before, self.duration = before, duration
        self.exported = {t.name: t.intervals for t in tier.tiers_of(before, duration)}
        self.exported[tier.PHONES] = tier.speech_of(before)
        self.exported[tier.RESPELLED] = self.exported[tier.WORDS]
        self.drawn = {**self.exported, **drawn}
        self.drawn[tier.PHONES] = _without_silences(self.drawn[tier.PHONES])
        self.sources = self._origins(tier.SYLLABLES)
        """For each syllable, its index in the export."""
        syllables = [
            SyllableLabels("", None, None, None, (), interval.start, None, interval.end)
            if source is None
            else copy(before.syllables[source])
            for interval, source in zip(self.drawn[tier.SYLLABLES], self.sources, strict=True)
        ]
        if not syllables:
            raise DataError("no syllable is left. To drop the utterance, exclude it in the sheet")
        words = read_words(before, *self._both(tier.WORDS), syllables, self.sources)
        respelled = [s.text for s in syllables] != [s.text for s in before.syllables]
        self.after = Labels(
            words, syllables, [], [*before.silenced], before.timed, before.retyped or respelled
        )

    def result(self) -> Labels:
        phones = self._share_out_phones()
        drawn = zip(self.drawn[tier.SYLLABLES], phones, self.after.langs(), strict=True)
        for syllable, (interval, own, lang) in zip(self.after.syllables, drawn, strict=True):
            _read_reading(syllable, interval, own, lang)
        self._read_times(phones)
        read_tags(self.after, *self._both(tier.TAGS))
        for syllable, interval, lang in self._retyped_on(tier.SURFACES):
            tone = typed_tone(interval, syllable.reading, lang)
            syllable.surface = letters_of(syllable.reading or "") + tone
            syllable.mark("surface")
        for syllable, interval, _ in self._retyped_on(tier.BREAKS):
            syllable.break_after = typed_break(interval)
            syllable.mark("break_after")
        return self.after

    def _both(self, name: str) -> tuple[list[Interval], list[Interval]]:
        return self.exported[name], self.drawn[name]

    def _origins(self, name: str) -> list[int | None]:
        return origins(*self._both(name))

    def _share_out_phones(self) -> list[list[Interval]]:
        """Each syllable's intervals on the `phones` tier. Those of no syllable become noises."""
        old, new = self._both(tier.PHONES)
        syllables = self.drawn[tier.SYLLABLES]
        owners = {p: i for i, s in enumerate(self.before.syllables) for p in s.phone_intervals()}
        noises = {(noise.start, noise.end): noise for noise in self.before.noises}
        places = {source: index for index, source in enumerate(self.sources)}
        untouched = [phone.text for phone in old] == [phone.text for phone in new]
        shares: list[list[Interval]] = [[] for _ in syllables]
        for phone, origin in zip(new, self._origins(tier.PHONES), strict=True):
            was = old[origin] if origin is not None and old[origin].text == phone.text else None
            if was in owners:
                owner = owners[was]
                if owner not in places and (untouched or not _covers(syllables, phone)):
                    continue  # Its syllable was removed on the other tiers.
                place = places.get(owner)
                if place is not None and (untouched or self._keeps_its_reading(place)):
                    shares[place].append(phone)
                    continue
            if phone.text == UNKNOWN_SPEECH and (
                (was and was[:2] in noises) or not _covers(syllables, phone)
            ):
                kept = noises.get(was[:2]) if was else None
                edited = not kept or moved(kept.start, phone.start) or moved(kept.end, phone.end)
                self.after.noises.append(Noise(*phone[:2], edited or bool(kept and kept.edited)))
            else:
                shares[nearest(syllables, phone)].append(phone)
        self.after.silenced += [
            (start + end) / 2
            for start, end in noises
            if all(overlap((start, end), p) <= 0 for p in new)
        ]
        return shares

    def _keeps_its_reading(self, index: int) -> bool:
        old, new = self._both(tier.SYLLABLES)
        source = self.sources[index]
        return source is not None and old[source].text == new[index].text

    def _read_times(self, phones: Sequence[Sequence[Interval]]) -> None:
        """An edge moves if it was moved on any tier. The finest tier has the last word."""
        starts: list[list[float]] = [[own[0].start] if own else [] for own in phones]
        ends: list[list[float]] = [[own[-1].end] if own else [] for own in phones]
        for name in _COARSER_TIERS:
            for first, last, interval in self._spans_on(name):
                if first is not None:
                    starts[first].append(interval.start)
                if last is not None:
                    ends[last].append(interval.end)
        edges = []
        firsts = {indices[0] for indices in self.after.word_ranges()} | {len(phones)}
        for index, syllable in enumerate(self.after.syllables):
            sides = ("start", syllable.start, starts, index), ("end", syllable.end, ends, index + 1)
            for column, was, times, juncture in sides:
                moves = [time for time in times[index] if moved(was, time)]
                if moves or self.sources[index] is None:
                    syllable.mark(column)
                    edges.append(Edge(was, [*moves, was][0]))
                else:
                    edges.append(Edge(was, loose=not self.before.timed and juncture not in firsts))
        times_now = settle(edges, self.duration)
        for syllable, own, start, end in zip(
            self.after.syllables, phones, times_now[::2], times_now[1::2], strict=True
        ):
            _retime(syllable, start, end, own, self.before.timed)

    def _spans_on(self, name: str) -> list[tuple[int | None, int | None, Interval]]:
        """The tier's intervals, each with the syllables whose start and end it stands for."""
        old, new = self._both(name)
        if name == tier.SYLLABLES:
            return [(index, index, interval) for index, interval in enumerate(new)]
        same_syllables = self.sources == list(range(len(self.before.syllables)))
        if name in (tier.SURFACES, tier.BREAKS):
            usable = same_syllables and len(old) == len(new)
            return [(index, index, interval) for index, interval in enumerate(new) if usable]
        was, now = self.before.word_ranges(), self.after.word_ranges()
        if name != tier.WORDS and not (same_syllables and was == now and len(old) == len(new)):
            return []
        # A boundary that was added to divide a word belongs on the syllable boundary near it.
        firsts, lasts = {indices[0] for indices in was}, {indices[-1] for indices in was}
        return [
            (
                indices[0] if self.sources[indices[0]] in firsts else None,
                indices[-1] if self.sources[indices[-1]] in lasts else None,
                interval,
            )
            for indices, interval in zip(now, new, strict=True)
        ]

    def _retyped_on(self, name: str) -> Iterator[tuple[SyllableLabels, Interval, str]]:
        """The labels typed anew on a tier of syllables, each with its syllable and language."""
        old, new = self._both(name)
        syllables, langs = self.after.syllables, self.after.langs()
        spans = [Interval(syllable.start, syllable.end, "") for syllable in syllables]
        for index, interval in retyped(old, new):
            if interval.text != UNKNOWN:
                place = index if len(new) == len(syllables) else nearest(spans, interval)
                yield syllables[place], interval, langs[place]


def _read_reading(
    syllable: SyllableLabels, interval: Interval, phones: Sequence[Interval], lang: str
) -> None:
    """A reading is changed on the `syllables` tier, or by respelling its phones."""
    drawn = tuple(phone.text for phone in phones)
    respelled = bool(drawn) and drawn != syllable.phones
    reading = syllable.reading
    if interval.text != (reading or UNKNOWN) or not syllable.phones:
        reading = None if interval.text == UNKNOWN else typed_reading(interval, lang)
        respelled = respelled and bool(syllable.phones) and not set(drawn) <= set(syllable.phones)
    elif not drawn:
        raise DataError(f"the syllable at {interval.start:.3f} s has nothing on the `phones` tier")
    elif respelled and reading is not None:
        tone = "" if syllable.phones == (reading,) else tone_of(reading)
        spelled = interval._replace(text="".join(drawn) + tone)
        reading = None if drawn == (UNKNOWN_SPEECH,) else typed_reading(spelled, lang)
    if respelled and drawn != tier.phones_of(reading, lang):
        raise DataError(
            f"the phones {' '.join(drawn)!r} at {interval.start:.3f} s do not spell the "
            f"syllable {reading or UNKNOWN!r}. Change the reading on the `syllables` tier"
        )
    if reading != syllable.reading:
        syllable.reading = reading
        syllable.mark("reading")


def _retime(
    syllable: SyllableLabels, start: float, end: float, phones: Sequence[Interval], timed: bool
) -> None:
    """Move the syllable, and keep the boundary between its initial and final inside it."""
    middle = syllable.middle
    drawn = round(phones[1].start, 6) if len(phones) == 2 else None
    room = min(0.005, (end - start) / 4)
    if drawn is not None and (middle is None or moved(middle, drawn)) and start < drawn < end:
        middle = drawn
        syllable.mark(MIDDLE, "final_duration")
    elif middle is not None and not (timed and start + room <= middle <= end - room):
        share = (middle - syllable.start) / (syllable.end - syllable.start)
        middle = round(start + share * (end - start), 6)
    syllable.start, syllable.middle, syllable.end = start, middle, end


def _without_silences(phones: Sequence[Interval]) -> list[Interval]:
    """Removing the boundary beside a pause leaves a label such as `iahsil`."""
    cleaned = (phone._replace(text=_JOINED_SILENCE.sub("", phone.text)) for phone in phones)
    return [phone for phone in cleaned if phone.text]


def _covers(intervals: Sequence[Interval], other: Interval) -> bool:
    best = intervals[nearest(intervals, other)]
    return 2 * overlap(best[:2], other) > other.end - other.start
