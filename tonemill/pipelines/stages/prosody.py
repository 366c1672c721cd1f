"""Measure each syllable, check its tone, and label the break after it.

Speakers' ranges and tone patterns are summed over the whole corpus. The tone classifier, the
break model and the pause predictor learn from an evenly spread sample of bounded size.
"""

import json
import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pyarrow.parquet as pq

from tonemill.annotators.pitch.spans import PHONES
from tonemill.annotators.pitch.tone_patterns import TonePatterns
from tonemill.annotators.pitch.track import Track
from tonemill.annotators.pitch.voice import Histogram, Voice, histogram, totals, voice_of
from tonemill.annotators.prosody import pauses
from tonemill.annotators.prosody.breaks import (
    FEWEST_JUNCTURES,
    BreakModel,
    count_junctures,
    fit_breaks,
    label_breaks,
)
from tonemill.annotators.prosody.joint_model import CONVERGED, JointModel
from tonemill.annotators.prosody.measures import Measures, measure
from tonemill.annotators.prosody.tones import ToneClassifier, settle_tones
from tonemill.pipelines.context import Shard, StageContext
from tonemill.pipelines.files import write_text
from tonemill.pipelines.parallel.workers import Workers
from tonemill.pipelines.store import Store
from tonemill.pipelines.tables.pitch_table import repaired_tracks
from tonemill.schemas.findings import prosody as codes
from tonemill.schemas.utterance import Utterance

SAMPLE_SYLLABLES = 40_000

Voices = Mapping[str, Voice]
Metrics = dict[str, Any]


@dataclass(frozen=True)
class Models:
    voices: Voices
    tones: ToneClassifier
    breaks: BreakModel | None


def run(context: StageContext, workers: Workers) -> None:
    shards = context.shards("pitch")
    voices, syllables = _voices(context, workers, shards)
    stride = math.ceil(max(syllables, 1) / SAMPLE_SYLLABLES)
    patterns, sample = TonePatterns(), []
    numbered = list(enumerate(shards))
    for part, measured in workers.map(
        _sample_shard, numbered, context, voices, stride, label="learning tones"
    ):
        patterns += part
        sample += measured

    tones = ToneClassifier.fit(sample, patterns)
    choose = context.settings.prosody.choose_tones
    sample = [settle_tones(measures, tones, choose=choose)[0] for measures in sample]
    examples = [e for measures in sample if (e := pauses.example_of(measures.utterance))]
    pause_metrics = workers.start(_train_pause_predictor, examples, context)
    breaks = fit_breaks(sample, patterns) if sample else None
    counts: Counter[str] = Counter()
    models = Models(voices, tones, breaks)
    for counted in workers.map(_label_shard, shards, context, models, label="labelling breaks"):
        counts += counted

    metrics = {
        "tones": _tone_metrics(counts),
        "breaks": _report_breaks(context, breaks, count_junctures(sample)),
        "pause_predictor": pause_metrics(),
    }
    text = json.dumps({name: values for name, values in metrics.items() if values}, indent=2)
    write_text(context.output("interim/prosody/metrics.json"), f"{text}\n")


def _voices(context: StageContext, workers: Workers, shards: Sequence[Shard]) -> tuple[Voices, int]:
    counts: dict[str, Histogram] = {}
    syllables = 0
    for heard, number in workers.map(_hear_shard, shards, context, label="measuring voices"):
        syllables += number
        totals(heard.items(), counts)
    return {speaker: voice_of(own) for speaker, own in counts.items()}, syllables


def _hear_shard(shard: Shard, context: StageContext) -> tuple[dict[str, Histogram], int]:
    aligned = _aligned(context, shard, context.read("pitch", shard))
    heard = totals((u.speaker, histogram(track.f0)) for u, track in aligned if u.speaker)
    return heard, sum(len(u.syllables) for u, _ in aligned if u.lang != PHONES)


def _sample_shard(
    numbered: tuple[int, Shard], context: StageContext, voices: Voices, stride: int
) -> tuple[TonePatterns, list[Measures]]:
    number, shard = numbered
    measured = _measure(context, shard, context.read("pitch", shard), voices)
    spoken = [measures for measures in measured if measures.has_syllables]
    patterns = TonePatterns()
    for measures in spoken:
        patterns.add(measures.utterance.speaker, measures.spans, measures.contour)
    # Each shard starts at another place, or shards shorter than the stride would all be sampled.
    return patterns, spoken[-number % stride :: stride]


def _label_shard(shard: Shard, context: StageContext, models: Models) -> Counter[str]:
    utterances = context.read("pitch", shard)
    done, spoken = [], []
    counts: Counter[str] = Counter()
    for measures in _measure(context, shard, utterances, models.voices):
        if measures.has_syllables and models.breaks:
            choose = context.settings.prosody.choose_tones
            settled, counted = settle_tones(measures, models.tones, choose=choose)
            spoken.append(settled)
            counts += counted
        else:
            done.append(measures.annotated())
    if models.breaks:
        done += label_breaks(spoken, models.breaks, models.tones.patterns)
    by_id = {utterance.id: utterance for utterance in done}
    context.write(shard, (by_id.get(utterance.id, utterance) for utterance in utterances))
    return counts


def _aligned(
    context: StageContext, shard: Shard, utterances: Sequence[Utterance]
) -> list[tuple[Utterance, Track]]:
    with pq.ParquetFile(context.input(f"pitch/{shard}.parquet")) as file:
        tracks = repaired_tracks(file.read(use_threads=False))
    return [(u, tracks[u.id]) for u in utterances if u.phones and u.id in tracks]


def _measure(
    context: StageContext, shard: Shard, utterances: Sequence[Utterance], voices: Voices
) -> Iterator[Measures]:
    """Without a speaker's name, the recording stands for the speaker."""
    store, aligned = Store.of(context.project), _aligned(context, shard, utterances)
    unnamed = totals((u.recording or "", histogram(t.f0)) for u, t in aligned if not u.speaker)
    for utterance, track in aligned:
        voice = voices.get(utterance.speaker or "") or voice_of(unnamed[utterance.recording or ""])
        yield measure(utterance, track, store.samples_of(utterance), voice)


def _tone_metrics(counts: Counter[str]) -> Metrics:
    if not counts["heard"]:
        return {}
    return {
        "syllables_heard": counts["heard"],
        "agree_with_surface_percent": round(100 * counts["surface"] / counts["heard"], 2),
        "agree_with_reading_percent": round(100 * counts["reading"] / counts["heard"], 2),
        "chosen_by_contour": counts["chosen"],
        "contradicted": counts["contradicted"],
    }


def _report_breaks(context: StageContext, model: BreakModel | None, junctures: int) -> Metrics:
    if model is None:
        return {}
    if isinstance(model, JointModel):
        training = {"rounds": model.rounds, "converged": model.changed <= CONVERGED}
        return {"method": "joint model", "junctures": junctures, **training}
    message = (
        f"Breaks were labelled by thresholds, and prosodic states left out: the joint model needs "
        f"{FEWEST_JUNCTURES:,} junctures between syllables, and the corpus has {junctures:,}."
    )
    context.write_corpus_findings([codes.BREAKS_BY_THRESHOLDS.found(message)])
    return {"method": "thresholds", "junctures": junctures}


def _train_pause_predictor(examples: Sequence[pauses.Example], context: StageContext) -> Metrics:
    heard = sum(sum(example.pauses) for example in examples)
    if heard < pauses.FEWEST_PAUSES or len(examples) < pauses.FEWEST_SENTENCES:
        return {}
    model = pauses.PausePredictor.train(examples).model
    context.output("interim/prosody/pauses.crfsuite").write_bytes(model)
    scores = pauses.cross_validate(examples)
    return {"pauses": heard, "f1": scores.crf, "punctuation_f1": scores.punctuation}
