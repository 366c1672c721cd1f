"""Joining a person's edits with this build's labels.

The times and the division into words are the TextGrid's, since the person saw them together. A
reading or a tag that they left alone is this build's, and so follows a better lexicon or model.
"""

from collections.abc import Callable, Iterator, Sequence
from difflib import SequenceMatcher
from itertools import count, islice
from typing import NamedTuple, cast

from msgspec.structs import replace

from tonemill.annotators.text.letters import in_letters
from tonemill.lexicons.syllable import NEUTRAL_TONE, letters_of, tone_of
from tonemill.pipelines.corrections.folder import StaleError
from tonemill.pipelines.corrections.textgrids.intervals import moved
from tonemill.pipelines.corrections.textgrids.labels import (
    MIDDLE,
    USUAL_INITIAL,
    Labels,
    SyllableLabels,
    phones_of,
)
from tonemill.pipelines.corrections.textgrids.word_edits import WRITTEN_SYLLABLE
from tonemill.schemas.utterance import SILENCE, UNKNOWN_SPEECH, Phone, Utterance
from tonemill.schemas.words import Break, Prosody, SpokenSyllable, Word

IsListed = Callable[[str, str], bool]
"""Whether the lexicon of a language lists a word."""


class _Place(NamedTuple):
    """Where a syllable stands in the transcript."""

    char_start: int
    char_end: int
    punctuation_after: str | None = None
    silence_after: bool = False


def merged(utterance: Utterance, labels: Labels, is_listed: IsListed) -> Utterance:
    own = utterance.syllables
    sources = _sources(own, labels)
    syllables = [
        _syllable(edited, None if source is None else own[source])
        for edited, source in zip(labels.syllables, sources, strict=True)
    ]
    words = tuple(_words(utterance, labels, syllables, sources, is_listed))
    phones = tuple(_scored(_tiled(labels, syllables, utterance.duration or 0), utterance.phones))
    text = _text(words, utterance) if labels.retyped else utterance.text
    return replace(utterance, words=words, phones=phones, text=text)


def _sources(own: Sequence[SpokenSyllable], labels: Labels) -> list[int | None]:
    """For each of the TextGrid's syllables, its index in this build."""
    if not labels.retyped:
        if len(own) != len(labels.syllables):
            raise StaleError(
                f"it has {len(labels.syllables)} syllables, and the transcript is now read "
                f"as {len(own)}"
            )
        return list(range(len(own)))
    texts = [syllable.text for syllable in own], [syllable.text for syllable in labels.syllables]
    sources: list[int | None] = [None] * len(labels.syllables)
    for _, i, i_stop, j, j_stop in SequenceMatcher(None, *texts, autojunk=False).get_opcodes():
        for old, new in zip(range(i, i_stop), range(j, j_stop), strict=False):
            sources[new] = old
    return sources


def _syllable(edited: SyllableLabels, own: SpokenSyllable | None) -> SpokenSyllable:
    edits = edited.edits
    syllable = replace(own or SpokenSyllable(edited.text), corrected=edits)
    if "text" in edits:
        syllable = replace(syllable, text=edited.text)
    if "reading" in edits or ("text" in edits and edited.reading != syllable.reading):
        source = "corrected" if edited.reading else None
        syllable = replace(
            syllable, reading=edited.reading, reading_source=source, tone_source=None
        )
    if "surface" in edits and syllable.reading and edited.surface:
        tone = tone_of(edited.surface)
        surface = letters_of(syllable.reading) + tone
        syllable = replace(syllable, surface=surface, tone_source="corrected")
        syllable = replace(syllable, neutral=tone == NEUTRAL_TONE, other_surfaces=())
    if "break_after" in edits:
        syllable = replace(syllable, prosody=Prosody(break_after=cast(Break, edited.break_after)))
    return syllable


def _words(
    utterance: Utterance,
    labels: Labels,
    syllables: Sequence[SpokenSyllable],
    sources: Sequence[int | None],
    is_listed: IsListed,
) -> Iterator[Word]:
    places = _places(utterance, labels, sources)
    numbers = count()
    own = {tuple(islice(numbers, len(word.syllables))): word for word in utterance.words}
    for edited, indices in zip(labels.words, labels.word_ranges(), strict=True):
        held = tuple(
            -1 if source is None else source for source in sources[indices.start : indices.stop]
        )
        word = own.get(held)
        if word is None or ("text" in edited.edits and word.text != edited.text):
            lang = None if edited.lang == utterance.lang else edited.lang
            listed = is_listed(edited.text, edited.lang)
            word = Word(edited.text, 0, 0, pos=edited.pos, in_lexicon=listed, lang=lang)
        inner = [labels.syllables[index].edits for index in indices]
        edits = [*edited.edits, *(["reading"] if any("reading" in e for e in inner) else [])]
        edits += [side for side, at in (("start", 0), ("end", -1)) if side in inner[at]]
        yield replace(
            word,
            **places[indices[-1]]._replace(char_start=places[indices[0]].char_start)._asdict(),
            syllables=tuple(syllables[indices.start : indices.stop]),
            pos=edited.pos if "pos" in edits else word.pos,
            candidates=(),
            corrected=tuple(dict.fromkeys(edits)),
        )


def _places(utterance: Utterance, labels: Labels, sources: Sequence[int | None]) -> list[_Place]:
    """Punctuation outlives a removed syllable, and follows one that is added to its clause."""
    own = [place for word in utterance.words for place in _places_in(word, utterance.text_raw)]
    kept = [source for source in sources if source is not None]
    following = dict(zip(kept, [*kept[1:], len(own)], strict=True))
    places: list[_Place] = []
    for index, source in enumerate(sources):
        if source is not None:
            marks = [place.punctuation_after for place in own[source : following[source]]]
            mark = next(filter(None, reversed(marks)), None)
            places.append(own[source]._replace(punctuation_after=mark))
        elif not places:
            places.append(_Place(own[0].char_start, own[0].char_start))
        else:
            last = places[-1]
            places.append(_Place(last.char_end, last.char_end))
            if _leans_left(labels.syllables, index):
                places[-2:] = _Place(*last[:2]), last._replace(char_start=last.char_end)
    return places


def _leans_left(syllables: Sequence[SyllableLabels], index: int) -> bool:
    previous, this, *rest = syllables[index - 1 : index + 2]
    return not rest or this.start - previous.end <= rest[0].start - this.end


def _places_in(word: Word, raw: str) -> list[_Place]:
    """Syllables that the transcript does not spell out, as in `45`, share their word's span."""
    found = [m.span() for m in WRITTEN_SYLLABLE.finditer(raw, word.char_start, word.char_end)]
    size = len(word.syllables)
    spans = found if len(found) == size else [(word.char_start, word.char_end)] * size
    places = [_Place(*span) for span in spans]
    if places:
        places[0] = places[0]._replace(char_start=word.char_start)
        ending = word.char_end, word.punctuation_after, word.silence_after
        places[-1] = _Place(places[-1].char_start, *ending)
    return places


def _text(words: Sequence[Word], utterance: Utterance) -> str:
    text = (utterance.text or "").partition(utterance.words[0].text)[0]  # An opening quote, say.
    for word in words:
        lettered = in_letters(text[-1:]) and in_letters(word.text[0])
        text += " " * lettered + word.text + (word.punctuation_after or "")
    return text


def _tiled(labels: Labels, syllables: Sequence[SpokenSyllable], duration: float) -> Iterator[Phone]:
    reached, marked = 0.0, False
    rows = zip(labels.syllables, syllables, labels.langs(), strict=True)
    for index, (timing, syllable, lang) in enumerate(rows):
        edits = set(timing.edits)
        yield from _pause(labels, reached, timing.start, marked or "start" in edits)
        *initial, final = phones_of(syllable.reading, lang)
        respelled = "reading" in edits
        middle = timing.start
        if initial:
            usual = round(timing.start + USUAL_INITIAL * (timing.end - timing.start), 6)
            middle = timing.middle or usual
            changed = respelled or bool(edits & {"start", MIDDLE})
            yield Phone(initial[0], timing.start, middle, index, corrected=changed)
        changed = respelled or bool(edits & {MIDDLE if initial else "start", "end"})
        yield Phone(final, middle, timing.end, index, corrected=changed)
        reached, marked = timing.end, "end" in edits
    yield from _pause(labels, reached, duration, marked)


def _pause(labels: Labels, start: float, end: float, marked: bool) -> Iterator[Phone]:
    """Silence, but for the speech in it that the transcript lacks."""
    for noise in labels.noises:
        first, last = round(max(start, noise.start), 6), min(end, round(noise.end, 6))
        if last > first and moved(first, last):
            if moved(start, first):
                yield Phone(SILENCE, start, first, corrected=marked or noise.edited)
                start = first
            last = last if moved(last, end) else end
            yield Phone(UNKNOWN_SPEECH, start, last, corrected=noise.edited)
            start = last
    if end > start:
        silenced = any(start <= time <= end for time in labels.silenced)
        yield Phone(SILENCE, start, end, corrected=marked or silenced)


def _scored(phones: Iterator[Phone], own: Sequence[Phone]) -> Iterator[Phone]:
    """The aligner's score holds only for a phone that is where the aligner put it."""
    scores = {(p.label, round(p.start, 4), round(p.end, 4)): p.score for p in own}
    for phone in phones:
        key = phone.label, round(phone.start, 4), round(phone.end, 4)
        yield replace(phone, score=scores.get(key))
