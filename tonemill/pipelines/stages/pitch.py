"""Track pitch in each speaker's range, and repair it syllable by syllable.

Three passes: the speakers' ranges, their tone patterns, and the repairs. Praat's work is kept in
the store, so only the first build pays for it.
"""

from collections.abc import Mapping
from functools import partial

import numpy as np
import pyarrow.parquet as pq

from tonemill.annotators.pitch import candidates
from tonemill.annotators.pitch.spans import contours, spans_of
from tonemill.annotators.pitch.syllable_checks import check_syllables, repair_syllables
from tonemill.annotators.pitch.tone_patterns import TonePatterns
from tonemill.annotators.pitch.track import Track, follow, repair_octaves
from tonemill.annotators.pitch.units import FRAME_STEP, frames_within
from tonemill.annotators.pitch.voice import Histogram, Voice, histogram, totals, voice_in, voice_of
from tonemill.pipelines.context import Shard, StageContext
from tonemill.pipelines.corrections.pitch_tiers import correct_pitch
from tonemill.pipelines.parallel.workers import Workers
from tonemill.pipelines.store import Store
from tonemill.pipelines.tables.pitch_table import pitch_table
from tonemill.schemas.arrays import Floats
from tonemill.schemas.utterance import Utterance

Voices = Mapping[str, Voice]


def run(context: StageContext, workers: Workers) -> None:
    shards = context.shards("resolve")
    counts: dict[str, Histogram] = {}
    for surveyed in workers.map(_survey_shard, shards, context, label="finding pitch ranges"):
        totals(surveyed.items(), counts)
    voices = {speaker: voice_of(heard) for speaker, heard in counts.items()}

    patterns = TonePatterns()
    for part in workers.map(_learn_shard, shards, context, voices, label="tracking pitch"):
        patterns += part
    workers.each(_repair_shard, shards, context, voices, patterns, label="repairing pitch")


def _voice(utterance: Utterance, voices: Voices, store: Store) -> Voice:
    """Without a speaker's name, the recording stands for the speaker."""
    speaker = voices.get(utterance.speaker or "") or voice_of(_heard(utterance, store, whole=True))
    return voice_in(_heard(utterance, store), speaker)


def _survey_shard(shard: Shard, context: StageContext) -> dict[str, Histogram]:
    store = Store.of(context.project)
    audible = filter(_is_audible, context.read("resolve", shard))
    return totals((u.speaker, _heard(u, store)) for u in audible if u.speaker)


def _learn_shard(shard: Shard, context: StageContext, voices: Voices) -> TonePatterns:
    store = Store.of(context.project)
    patterns = TonePatterns()
    for utterance in filter(_is_audible, context.read("resolve", shard)):
        voice = _voice(utterance, voices, store)
        track = repair_octaves(*_follow(utterance, voice, store), voice)
        spans = spans_of(utterance, track)
        patterns.add(utterance.speaker, spans, contours(spans, voice.semitones(track.f0)))
    return patterns


def _repair_shard(
    shard: Shard, context: StageContext, voices: Voices, patterns: TonePatterns
) -> None:
    store = Store.of(context.project)
    utterances, tracks = [], []
    for utterance in context.read("resolve", shard):
        if _is_audible(utterance):
            voice = _voice(utterance, voices, store)
            track, waveform = _follow(utterance, voice, store)
            spans = spans_of(utterance, track)
            if context.settings.pitch.repair:
                costs = waveform + patterns.costs(utterance.speaker, spans, track.f0, voice)
                track = repair_syllables(track, spans, voice, costs)
            else:
                track = Track.unrepaired(track.times, track.raw)
            f0, changed, findings = correct_pitch(context, utterance, track.times, track.f0)
            track = track.corrected(f0, changed)
            tracks.append((utterance.id, track))
            utterance = utterance.with_findings(*findings, *check_syllables(track, spans, voice))
        utterances.append(utterance)
    context.write(shard, utterances)
    path = context.output(f"interim/pitch/{shard}.parquet")
    pq.write_table(pitch_table(tracks), path, compression="zstd")


def _is_audible(utterance: Utterance) -> bool:
    return utterance.recording is not None and utterance.status != "rejected"


def _heard(utterance: Utterance, store: Store, *, whole: bool = False) -> Histogram:
    name = f"pitch-survey-v{candidates.VERSION}"
    f0 = store.derived(utterance.recording or "", name, candidates.survey)
    frames = frames_within(utterance.offset, utterance.duration, candidates.SURVEY_STEP)
    return histogram(f0 if whole else f0[frames])


def _follow(utterance: Utterance, voice: Voice, store: Store) -> tuple[Track, Floats]:
    name = f"pitch-candidates-{voice.floor}hz-v{candidates.VERSION}"
    find = partial(candidates.find_candidates, floor=voice.floor)
    within = frames_within(utterance.offset, utterance.duration)
    frames = np.array(store.derived(utterance.recording or "", name, find)[within])
    times = (within.start + np.arange(len(frames))) * FRAME_STEP - utterance.offset
    return follow(frames, np.maximum(times, 0), voice)
