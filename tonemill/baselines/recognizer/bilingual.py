"""One recognizer for a language and the Mandarin words that its speakers mix in."""

from collections.abc import Mapping, Sequence
from itertools import cycle, product
from random import Random
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from tonemill.annotators.alignment.features import FINE_STEP, Frames
from tonemill.annotators.alignment.gaussians import sum_by_label, total
from tonemill.annotators.alignment.network import Context
from tonemill.annotators.alignment.sounds import PAUSE, Sound, Sounds
from tonemill.baselines.recognizer.acoustic_training import Alignment
from tonemill.baselines.recognizer.acoustics import AcousticModel
from tonemill.baselines.recognizer.corpus import Clip
from tonemill.baselines.recognizer.units import Base, Unit, own_sounds
from tonemill.schemas.words import Word

GUEST = "cmn"

_MARK = "*"
_MERGED_SHARE = 0.6  # Of the smaller set of sounds, as when 76 Hakka and Mandarin phones became 54.


class Merge(NamedTuple):
    host: Sound
    guest: Sound
    distance: float


class PhoneSet:
    """The sounds of both languages. Mandarin's are marked, and so distinct, unless merged."""

    def __init__(self, merges: Sequence[Merge] = ()) -> None:
        self._merged = {_marked(merge.guest): merge.host for merge in merges}

    def __call__(self, base: Base) -> Sounds:
        if base.lang != GUEST:
            return own_sounds(base)
        return tuple(self._merged.get(sound, sound) for sound in map(_marked, own_sounds(base)))


def _marked(sound: Sound) -> Sound:
    return sound._replace(symbol=sound.symbol + _MARK)


def sound_distances(alignment: Alignment, model: AcousticModel) -> dict[tuple[Sound, Sound], float]:
    """For each host sound and Mandarin sound in the same place of the syllable: the mean drop in
    a frame's log likelihood when each one's frames are scored by the other's states."""
    tying = model.tying
    leaves = alignment.leaves(tying)[alignment.labels()]
    frames = alignment.by_example(alignment.projected(model.projection))
    pairs = zip(frames, alignment.by_example(leaves), strict=True)
    fit = total(sum_by_label(model.scores(own), labels, len(tying)) for own, labels in pairs)
    counts = np.bincount(leaves, minlength=len(tying))
    states = {
        sound: [tying.leaf(Unit(Context(sound, n, None, None))) for n in range(sound.states)]
        for sound in sorted(tying.sounds - {PAUSE})
    }

    def drop(said: Sound, scored: Sound) -> float:
        own = states[said]
        return float((fit[own, own] - fit[own, states[scored]]).sum() / max(counts[own].sum(), 1))

    guests = [sound for sound in states if sound.symbol.endswith(_MARK)]
    return {
        (host, guest._replace(symbol=guest.symbol.removesuffix(_MARK))): (
            (drop(host, guest) + drop(guest, host)) / 2
        )
        for host, guest in product(states, guests)
        if host not in guests and (host.role, host.states) == (guest.role, guest.states)
    }


def nearest_pairs(distances: Mapping[tuple[Sound, Sound], float]) -> list[Merge]:
    """One to one, nearest first."""
    merges: list[Merge] = []
    for (host, guest), distance in sorted(distances.items(), key=lambda item: item[1]):
        if all(host != merge.host and guest != merge.guest for merge in merges):
            merges.append(Merge(host, guest, distance))
    sizes = (len(set(side)) for side in zip(*distances, strict=True))
    return merges[: round(_MERGED_SHARE * min(sizes, default=0))]


def spliced(hosts: Sequence[Clip], guests: Sequence[Clip]) -> list[Clip]:
    """Each host utterance with a Mandarin word put in between two of its words, or at an end.

    The centred cepstra are joined, not the samples, as if one voice had said it all.
    """
    inserts = [
        (replace(word, lang=GUEST), _cut(clip, start, end))
        for clip in guests
        for word, start, end in _timed_words(clip)
    ]
    inserts = [insert for insert in inserts if len(insert[0].syllables) > 1] or inserts
    random, clips = Random(0), []
    for clip, (word, cepstra) in zip(hosts, cycle(inserts)):
        timed = _timed_words(clip)
        place = random.randint(0, len(timed))
        time = timed[place - 1][2] if place else timed[0][1]
        words = [own for own, _, _ in timed]
        utterance = replace(clip.utterance, words=(*words[:place], word, *words[place:]), phones=())
        clips.append(Clip(utterance, np.vstack([_cut(clip, 0, time), cepstra, _cut(clip, time)])))
    return clips


def _timed_words(clip: Clip) -> list[tuple[Word, float, float]]:
    phones, timed = iter(clip.utterance.syllable_phones()), []
    for word in clip.utterance.words:
        if own := [phone for _ in word.syllables for phone in next(phones)]:
            timed.append((word, own[0].start, own[-1].end))
    return timed


def _cut(clip: Clip, start: float, end: float | None = None) -> Frames:
    """At even frames, since the models hear them in pairs."""
    first, stop = (None if t is None else 2 * round(t / FINE_STEP / 2) for t in (start, end))
    return clip.cepstra[first:stop]
