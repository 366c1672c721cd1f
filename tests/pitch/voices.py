"""Synthetic voices with a known F0, and aligned utterances to go with tracks."""

import numpy as np

from tonemill.annotators.pitch.track import Track
from tonemill.schemas.utterance import Phone, Utterance
from tonemill.schemas.words import SpokenSyllable, Word

RATE = 16_000


def vowel(*hertz, seconds=0.4):
    """Harmonics that glide through these pitches, evenly spaced in time."""
    count = round(seconds * RATE)
    f0 = np.interp(np.linspace(0, 1, count), np.linspace(0, 1, len(hertz)), hertz)
    phase = 2 * np.pi * np.cumsum(f0) / RATE
    harmonics = np.arange(1, int(3500 / max(hertz)) + 1)[:, None]
    return (0.2 * (np.sin(harmonics * phase) / harmonics).sum(axis=0)).astype(np.float32)


def silence(seconds=0.3, noise=1e-4):
    return np.random.default_rng(0).normal(0, noise, round(seconds * RATE)).astype(np.float32)


def speech(*parts):
    return np.concatenate(parts)


def aligned(*syllables):
    """An utterance and its track, from (surface, Hz for each frame) pairs. None is a pause."""
    words, phones, f0 = [], [], []
    for surface, frames in syllables:
        start, end = len(f0) / 100, (len(f0) + len(frames)) / 100
        f0 += list(frames)
        phones.append(Phone(surface or "sil", start, end, len(words) if surface else None))
        if surface:
            words.append(Word(surface, 0, 0, (SpokenSyllable(surface, surface, None, surface),)))
    utterance = Utterance(
        id="u", source_id="u", lang="nan", text_raw="", words=tuple(words), phones=tuple(phones)
    )
    return utterance, Track.unrepaired(np.arange(len(f0)) / 100, np.array(f0, np.float64))
