"""Train the aligner on the corpus, or on an even sample of a large one."""

import numpy as np

from tonemill.annotators.alignment.aligner import can_align
from tonemill.annotators.alignment.batches import MOST_BATCHES, Batch, grouped
from tonemill.annotators.alignment.model import save_model
from tonemill.annotators.alignment.training import train
from tonemill.pipelines.context import Shard, StageContext
from tonemill.pipelines.stages.acoustics import with_recordings
from tonemill.pipelines.store import Store
from tonemill.pipelines.workers import Workers

MODEL = "models/aligner"


def run(context: StageContext, workers: Workers) -> None:
    batches = _sample(context, workers)
    model = train(batches, workers.map) if batches else None
    save_model(model, context.output(MODEL))
    context.write_corpus_findings([])


def _sample(context: StageContext, workers: Workers) -> list[Batch]:
    shards = context.shards("tag")
    chosen = np.unique(np.linspace(0, len(shards) - 1, MOST_BATCHES).round().astype(int))
    groups = workers.map(_batches, [shards[n] for n in chosen], context, label="sampling")
    return [batch for batches in groups for batch in batches][:MOST_BATCHES]


def _batches(shard: Shard, context: StageContext) -> list[Batch]:
    usable = list(filter(can_align, with_recordings(context, "tag", shard)))
    listen = Store.of(context.project).samples_of
    groups = grouped([utterance.duration or 0.0 for utterance in usable])
    return [Batch(usable[group.start : group.stop], listen) for group in groups]
