"""Align each transcript with its audio."""

from tonemill.annotators.alignment.aligner import align, can_align
from tonemill.annotators.alignment.batches import grouped
from tonemill.annotators.alignment.model import load_model
from tonemill.pipelines.context import Shard, StageContext
from tonemill.pipelines.stages.acoustics import with_recordings
from tonemill.pipelines.stages.train import MODEL
from tonemill.pipelines.store import Store
from tonemill.pipelines.workers import Workers
from tonemill.schemas.utterance import Utterance


def run(context: StageContext, workers: Workers) -> None:
    workers.each(_align_shard, context.shards("tag"), context, label="aligning")


def _align_shard(shard: Shard, context: StageContext) -> None:
    utterances = list(with_recordings(context, "tag", shard))
    usable = list(filter(can_align, utterances))
    aligned: dict[str, Utterance] = {}
    if model := load_model(context.project.root / MODEL):
        listen = Store.of(context.project).samples_of
        for group in grouped([utterance.duration or 0.0 for utterance in usable]):
            aligned |= {u.id: u for u in align(usable[group.start : group.stop], listen, model)}
    context.write(shard, (aligned.get(utterance.id, utterance) for utterance in utterances))
