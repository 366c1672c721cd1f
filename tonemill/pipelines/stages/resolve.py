"""Settle the labels and times that the later stages measure."""

from tonemill.pipelines.context import Shard, StageContext
from tonemill.pipelines.workers import Workers


def run(context: StageContext, workers: Workers) -> None:
    workers.each(_resolve_shard, context.shards("align"), context, label="resolving")


def _resolve_shard(shard: Shard, context: StageContext) -> None:
    context.write(shard, context.read("align", shard))
