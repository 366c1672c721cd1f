"""Finding the words of a long recording, a window at a time, so that the cost grows linearly.

Each window is decoded against the text that may fall in it, with the end left open. Its first
part is kept, and the next window starts there.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from tonemill.annotators.alignment import features, voices
from tonemill.annotators.alignment.features import STEP, Frames
from tonemill.annotators.alignment.monophones import Monophones
from tonemill.annotators.alignment.network import START, Compiler, Lattice, Links, Segment, weighted
from tonemill.annotators.alignment.search import Scores, best_path
from tonemill.annotators.alignment.sounds import UNKNOWN
from tonemill.annotators.alignment.transcript import EXTRA, SILENT, Edits, SpokenWord, add_gap

_WINDOW = 3600  # Frames.
_KEPT = 2700  # The rest of a window is decoded again, with what follows it in view.
_TEXT_STATES = 1500  # States of text for a window: about what the fastest talker gets through.
_LOST = 400  # Frames of speech without text, at which the text is searched further ahead.
_SEARCH = 6  # Times as far.
_FILLER_FIT = -7.0  # Of a frame of untranscribed speech, against its best state.
_EXTRA = -100.0  # The log probability of such speech,
_SKIP = -200.0  # of text that is not said,
_RUN_ON = -15.0  # and of no pause at a punctuation mark.
_LONGEST_CLAUSE = 12  # Words. Skips go from clause to clause.


class WordSpan(NamedTuple):
    """Where a word was said. Without a word, speech that the transcript lacks."""

    word: int | None
    start: float
    end: float


class _Stretch(NamedTuple):
    segment: Segment
    start: int
    stop: int


def find_words(
    words: Sequence[SpokenWord], fine: Frames, centre: Frames, model: Monophones
) -> Iterator[WordSpan]:
    """The spans in time order. A word that was not heard has none."""
    frames = features.halved(fine)
    mean = voices.speech_means([fine], [""], centre)[0]
    compiler = Compiler(lambda at: len(model.states) if at.sound == UNKNOWN else model.column(at))
    sizes = (sum(s.states for sounds in w.readings[0].syllables for s in sounds) for w in words)
    states_before = np.array(list(accumulate(sizes, initial=0)))

    def decode(first: int, states: int, fits: Scores, to_the_end: bool) -> list[_Stretch]:
        stop = int(np.searchsorted(states_before, states_before[first] + states))
        lattice = _lattice(words, range(first, min(stop, len(words))))
        return _stretches(compiler, lattice, fits, to_the_end)

    frame = word = 0
    while frame < len(frames):
        window = frames[frame : frame + _WINDOW]
        own_mean = voices.speech_means([window], [""], mean)[0]
        fits, last = _fits(model, window - own_mean), frame + _WINDOW >= len(frames)
        found = decode(word, _TEXT_STATES, fits, last)
        more_text = states_before[-1] - states_before[word] > _TEXT_STATES
        if more_text and _untranscribed(found) > _LOST:
            further = decode(word, _SEARCH * _TEXT_STATES, fits, last)
            found = further if _untranscribed(further) < _untranscribed(found) / 3 else found
        kept = found if last else _kept(found)
        for segment, start, stop in kept:
            if segment != SILENT:
                yield WordSpan(segment.syllable, (frame + start) * STEP, (frame + stop) * STEP)
            if segment.syllable is not None:
                word = segment.syllable + 1
        frame += kept[-1].stop


def _fits(model: Monophones, frames: Frames) -> Scores:
    scores = model.gaussians.scores(features.with_differences(frames))
    filler = np.full((len(scores), 1), _FILLER_FIT, np.float32)
    return np.hstack([scores - scores.max(axis=1, keepdims=True), filler])


def _lattice(words: Sequence[SpokenWord], numbers: range) -> Lattice:
    """Each word is one segment in its likeliest reading, numbered where a syllable would be."""
    lattice = Lattice()
    edits = Edits(extra=_EXTRA)
    links = add_gap(lattice, [(START, 0.0)], 0.0, Edits(extra=_EXTRA / 2))
    clause_ends: Links = list(links)
    since_clause = 0
    for number in numbers:
        word = words[number]
        sounds = tuple(sound for syllable in word.readings[0].syllables for sound in syllable)
        said = lattice.add(Segment(sounds, number), links)
        since_clause += 1
        punctuated = word.pause_after in (0.0, None)
        if punctuated or since_clause >= _LONGEST_CLAUSE or number == len(words) - 1:
            gap = add_gap(lattice, said, None if punctuated else word.pause_after, edits)
            if punctuated:
                gap += weighted(said, _RUN_ON)
            links = gap + weighted(clause_ends, _SKIP)
            clause_ends += [link for link in gap if lattice.segments[link[0]] == SILENT]
            since_clause = 0
        else:
            links = add_gap(lattice, said, word.pause_after, Edits())
    lattice.ends = links
    return lattice


def _stretches(
    compiler: Compiler, lattice: Lattice, fits: Scores, to_the_end: bool
) -> list[_Stretch]:
    """A window may end in any state, but the last one pays for the text that it leaves."""
    network = compiler(lattice)
    end = np.maximum(network.graph.end, np.float32(2 * _SKIP if to_the_end else 0))
    path = best_path(network.graph._replace(end=end), fits)
    assert path is not None, "a pause alone is a path"
    starts = np.flatnonzero((network.opens[path] >= 0) & (np.diff(path, prepend=-1) != 0)).tolist()
    return [
        _Stretch(network.segments[network.opens[path[start]]], start, stop)
        for start, stop in zip(starts, [*starts[1:], len(path)], strict=True)
    ]


def _kept(stretches: list[_Stretch]) -> list[_Stretch]:
    """Up to the word that is being said at `_KEPT`, or else just so far."""
    *kept, last = (stretch for stretch in stretches if stretch.start < _KEPT)
    if last.segment.syllable is None or not kept:
        kept.append(last._replace(stop=min(last.stop, _KEPT)))
    return kept


def _untranscribed(stretches: list[_Stretch]) -> int:
    return sum(stop - start for segment, start, stop in stretches if segment == EXTRA)
