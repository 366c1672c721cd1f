"""What the acoustic models tell apart: states of sounds, among their neighbours and breaks."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, get_args

from tonemill.annotators.alignment.network import Context, contexts_of
from tonemill.annotators.alignment.sounds import PAUSE, Sound, Sounds, sounds_of
from tonemill.annotators.alignment.triphones import facts_of
from tonemill.lexicons.languages import get_language
from tonemill.schemas.utterance import SILENCE, Utterance
from tonemill.schemas.words import BreakClass, Word

BREAKS: tuple[BreakClass, ...] = get_args(BreakClass)
TIGHT_BREAKS = BREAKS[:2]
"""Across these, syllables hear each other, and the pause has one state, which may be skipped."""


class Base(NamedTuple):
    """A syllable without its tone."""

    letters: str
    lang: str


SoundsOf = Callable[[Base], Sounds]


class Unit(NamedTuple):
    """An HMM state. Only a syllable's first and last states have a break `beside` them."""

    context: Context
    beside: BreakClass | None = None

    def facts(self) -> set[str]:
        """What a tree may ask. `break<=BT1` lets it keep neighbouring classes together."""
        facts = facts_of(self.context, {})
        if self.beside:
            looser = BREAKS[BREAKS.index(self.beside) : -1]
            facts |= {f"break={self.beside}", *(f"break<={name}" for name in looser)}
        return facts


def base_of(reading: str, lang: str) -> Base:
    initial, final, _ = get_language(lang).split(reading)
    return Base(initial + final, lang)


def own_sounds(base: Base) -> Sounds:
    return sounds_of(base.letters, base.lang)


def bases_of(word: Word, lang: str) -> tuple[Base, ...]:
    """Empty if any reading is unknown. `lang` is the utterance's."""
    readings = [syllable.reading or "" for syllable in word.syllables]
    return tuple(base_of(r, word.lang or lang) for r in readings) if all(readings) else ()


def first_unit(sounds: Sounds, left: Sound, beside: BreakClass | None) -> Unit:
    return Unit(contexts_of(sounds[:2], left, None)[0], beside)


def inner_units(sounds: Sounds) -> list[Unit]:
    return [Unit(context) for context in contexts_of(sounds, None, None)[1:-1]]


def last_unit(sounds: Sounds, right: Sound, beside: BreakClass | None) -> Unit:
    return Unit(contexts_of(sounds[-2:], None, right)[-1], beside)


def pause_units(kind: BreakClass | None) -> list[Unit]:
    sound = Sound(kind, PAUSE.role) if kind else PAUSE
    states = 1 if kind in TIGHT_BREAKS else sound.states
    return [Unit(Context(sound, state, None, None)) for state in range(states)]


class Segment(NamedTuple):
    """A syllable as the tables have it, or a pause, which has no `base`."""

    base: Base | None
    start: float
    end: float
    break_after: BreakClass | None = None


def segments_of(utterance: Utterance) -> list[Segment]:
    """Its syllables and pauses in order. Empty if any of its speech is unknown."""
    bases = [base for word in utterance.words for base in bases_of(word, utterance.lang)]
    phones = utterance.syllable_phones()
    extra = any(p.syllable_index is None and p.label != SILENCE for p in utterance.phones)
    if extra or len(bases) < len(phones) or not all(phones):
        return []
    pauses = [Segment(None, p.start, p.end) for p in utterance.phones if p.label == SILENCE]
    syllables = [
        Segment(base, own[0].start, own[-1].end, syllable.prosody.break_class)
        for base, own, syllable in zip(bases, phones, utterance.syllables, strict=True)
    ]
    return sorted([*pauses, *syllables], key=lambda one: one.start) if syllables else []


def plain_units(segments: Sequence[Segment], spell: SoundsOf) -> Iterator[list[Unit]]:
    """The states of each syllable and pause, with no regard to breaks."""
    sounds = [(PAUSE,), *(spell(s.base) if s.base else (PAUSE,) for s in segments), (PAUSE,)]
    for one, before, own, after in zip(segments, sounds, sounds[1:], sounds[2:], strict=False):
        if one.base is None:
            yield pause_units(None)
        else:
            first, last = first_unit(own, before[-1], None), last_unit(own, after[0], None)
            yield [first, *inner_units(own), last]


def breaks_in(segments: Sequence[Segment]) -> list[BreakClass]:
    """The class between each two syllables. One that the tables lack follows from the pause."""
    junctures: list[BreakClass] = [
        one.break_after or ("BT1" if following.base else "BT3")
        for one, following in zip(segments, [*segments[1:], segments[-1]], strict=True)
        if one.base
    ]
    return junctures[:-1]


def break_units(segments: Sequence[Segment], spell: SoundsOf) -> Iterator[Unit]:
    """The states of an utterance, with the pause of its class at every juncture."""
    sounds = [spell(one.base) for one in segments if one.base]
    breaks: list[BreakClass] = ["BT3", *breaks_in(segments), "BT3"]
    if segments[0].base is None:
        yield from pause_units(None)
    for place, own in enumerate(sounds):
        before, after = breaks[place : place + 2]
        if place:
            yield from pause_units(before)
        yield first_unit(own, sounds[place - 1][-1] if before in TIGHT_BREAKS else PAUSE, before)
        yield from inner_units(own)
        yield last_unit(own, sounds[place + 1][0] if after in TIGHT_BREAKS else PAUSE, after)
    if segments[-1].base is None:
        yield from pause_units(None)
