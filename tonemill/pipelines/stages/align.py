"""Align each transcript with its audio, choose its readings, check it, and cut long recordings."""

from tonemill.annotators.alignment.aligner import align
from tonemill.annotators.alignment.model import AlignerModel, load_model
from tonemill.pipelines.context import Shard, StageContext
from tonemill.pipelines.parallel.workers import Workers
from tonemill.pipelines.stages.acoustics import with_recordings
from tonemill.pipelines.stages.train import MODEL
from tonemill.pipelines.store import Store


def run(context: StageContext, workers: Workers) -> None:
    workers.each(_align_shard, context.shards("tag"), context, label="aligning")


def _align_shard(shard: Shard, context: StageContext) -> None:
    rows = list(with_recordings(context, "tag", shard))
    listen, choose = Store.of(context.project).samples_of, context.settings.align.choose_readings
    context.write(shard, align(rows, listen, context.once(_model), choose_readings=choose))


def _model(context: StageContext) -> AlignerModel | None:
    return load_model(context.project.root / MODEL)
