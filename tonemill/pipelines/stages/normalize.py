"""Turn each transcript into tokens, and pair it with its romanization."""

from msgspec.structs import replace

from tonemill.annotators.text.normalization.normalizer import Normalizer
from tonemill.pipelines.context import Shard, StageContext
from tonemill.pipelines.user_lexicons import stage_lexicon
from tonemill.pipelines.workers import Workers
from tonemill.schemas.utterance import Utterance


def run(context: StageContext, workers: Workers) -> None:
    workers.each(_normalize_shard, context.shards("transcripts"), context, label="normalizing")


def _normalize_shard(shard: Shard, context: StageContext) -> None:
    utterances = context.read("transcripts", shard)
    normalizers = {
        lang: Normalizer(stage_lexicon(context, lang), context.settings.normalize)
        for lang in dict.fromkeys(utterance.lang for utterance in utterances)
    }
    context.write(shard, (_normalized(u, normalizers[u.lang]) for u in utterances))


def _normalized(utterance: Utterance, normalizer: Normalizer) -> Utterance:
    result = normalizer.normalize(utterance.text_raw, utterance.given_romanization)
    utterance = replace(utterance, text=result.text, tokens=result.tokens)
    return utterance.with_findings(*result.findings)
