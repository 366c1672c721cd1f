"""Settle the labels and times that the later stages measure."""

from msgspec.structs import replace

from tonemill.annotators.text.sandhi.apply import apply_sandhi
from tonemill.pipelines.context import Shard, StageContext
from tonemill.pipelines.corrections import audit
from tonemill.pipelines.corrections.fixes import fix_piece
from tonemill.pipelines.corrections.textgrids import apply_textgrid
from tonemill.pipelines.parallel.workers import Workers
from tonemill.schemas.utterance import Utterance


def run(context: StageContext, workers: Workers) -> None:
    claims = workers.map(_resolve_shard, context.shards("align"), context, label="resolving")
    claimed = {claim for shard in claims for claim in shard}
    context.write_corpus_findings(audit.unclaimed(context, claimed))


def _resolve_shard(shard: Shard, context: StageContext) -> set[audit.Claim]:
    utterances = context.read("align", shard)
    context.write(shard, (_resolved(utterance, context) for utterance in utterances))
    return audit.claims(context, utterances)


def _resolved(utterance: Utterance, context: StageContext) -> Utterance:
    utterance = apply_textgrid(context, fix_piece(context, utterance))
    # The audio or a person may have changed a reading, and with it its neighbours' tones.
    return replace(utterance, words=apply_sandhi(utterance.words, utterance.lang))
