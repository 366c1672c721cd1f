"""Settle the labels and times that the later stages measure."""

from tonemill.pipelines.context import Shard, StageContext
from tonemill.pipelines.corrections import audit
from tonemill.pipelines.corrections.fixes import fix_piece
from tonemill.pipelines.workers import Workers


def run(context: StageContext, workers: Workers) -> None:
    claims = workers.map(_resolve_shard, context.shards("align"), context, label="resolving")
    claimed = {claim for shard in claims for claim in shard}
    context.write_corpus_findings(audit.unclaimed(context, claimed))


def _resolve_shard(shard: Shard, context: StageContext) -> set[audit.Claim]:
    utterances = context.read("align", shard)
    context.write(shard, (fix_piece(context, utterance) for utterance in utterances))
    return audit.claims(context, utterances)
