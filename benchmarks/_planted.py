"""Planting octave errors in a project's clean pitch tracks, and counting what is restored."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks._stages import utterances_of
from tonemill import Corpus
from tonemill.annotators.pitch.candidates import SURVEY_STEP
from tonemill.annotators.pitch.octaves import range_costs, restore_octaves
from tonemill.annotators.pitch.spans import Span, contours, spans_of
from tonemill.annotators.pitch.syllable_checks import repair_syllables
from tonemill.annotators.pitch.tone_patterns import TonePatterns
from tonemill.annotators.pitch.track import Track
from tonemill.annotators.pitch.units import FRAME_STEP
from tonemill.annotators.pitch.voice import Voice, histogram, totals, voice_in, voice_of
from tonemill.schemas.arrays import Floats

SHORTEST = 3
WHOLE_SHARE = 0.25
_NO_FAULT = ("voiced", "devoiced")


class Clean(NamedTuple):
    speaker: str | None
    track: Track
    spans: list[Span]


def clean_tracks(project: Path) -> Iterator[Clean]:
    """Utterances in which no frame needed more than its voicing decided."""
    tables = dict(iter(Corpus(project).pitch.groupby("utterance_id")))
    for utterance in utterances_of(project, "pitch"):
        frames = tables.get(utterance.id)
        if frames is None or not utterance.phones:
            continue
        if frames["repair"].dropna().isin(_NO_FAULT).all():
            track = Track.unrepaired(frames["time"].to_numpy(), frames["f0"].to_numpy())
            yield Clean(utterance.speaker, track, spans_of(utterance, track))


def planted_trials(corpus: list[Clean], rounds: int = 3, seed: int = 0) -> Counter[str]:
    """Each round plants one error in each utterance, and learns the speakers from the result."""
    random = np.random.default_rng(seed)
    counts: Counter[str] = Counter()
    for _ in range(rounds):
        spoiled = [(clean, *_plant(clean, random)) for clean in corpus]
        voices = _voices([(clean.speaker or "", f0) for clean, f0, _ in spoiled])
        patterns, alone = TonePatterns(), []
        for ((speaker, _, spans), f0, _), voice in zip(spoiled, voices, strict=True):
            alone.append(restore_octaves(f0, voice, range_costs(f0, voice)))
            patterns.add(speaker, spans, contours(spans, voice.semitones(alone[-1])))
        for (clean, f0, whole), first, voice in zip(spoiled, alone, voices, strict=True):
            final = _as_in_a_build(clean, f0, voice, patterns)
            counts += _count(clean.track.f0, f0, final, "")
            counts += _count(clean.track.f0, f0, first, " alone")
            if whole:
                counts += _count(clean.track.f0, f0, final, " whole")
    return counts


def _voices(tracks: list[tuple[str, Floats]]) -> list[Voice]:
    """As in a build: the speaker's range, or the utterance's own if it lies outside that."""
    stride = round(SURVEY_STEP / FRAME_STEP)
    surveys = [(speaker, histogram(f0[::stride])) for speaker, f0 in tracks]
    speakers = {speaker: voice_of(counts) for speaker, counts in totals(surveys).items()}
    return [voice_in(counts, speakers[speaker]) for speaker, counts in surveys]


def _as_in_a_build(clean: Clean, spoiled: Floats, voice: Voice, patterns: TonePatterns) -> Floats:
    track = Track.unrepaired(clean.track.times, spoiled)
    costs = patterns.costs(clean.speaker, clean.spans, spoiled, voice)
    return repair_syllables(track, clean.spans, voice, costs).f0


def _plant(clean: Clean, random: np.random.Generator) -> tuple[Floats, bool]:
    f0 = clean.track.f0.copy()
    syllables = [np.flatnonzero(~np.isnan(f0[s.frames])) + s.frames.start for s in clean.spans]
    syllables = [frames for frames in syllables if len(frames) >= SHORTEST]
    if not syllables:
        return f0, False
    frames = syllables[random.integers(len(syllables))]
    whole = random.random() < WHOLE_SHARE
    size = len(frames) if whole else random.integers(SHORTEST, len(frames) + 1)
    start = random.integers(len(frames) - size + 1)
    f0[frames[start : start + size]] *= random.choice([0.5, 2.0])
    return f0, size == len(frames)


def _count(clean: Floats, spoiled: Floats, repaired: Floats, suffix: str) -> Counter[str]:
    """An error counts as restored only if every one of its frames is."""
    planted = ~np.isclose(spoiled, clean, equal_nan=True)
    right = np.isclose(repaired, clean, rtol=0.01, equal_nan=True)
    others = ~planted & ~(np.isnan(clean) & np.isnan(repaired))
    counts = {
        "planted": planted.any(),
        "restored": planted.any() and right[planted].all(),
        "others": others.sum(),
        "changed": (others & ~right).sum(),
    }
    return Counter({f"{name}{suffix}": int(count) for name, count in counts.items()})
