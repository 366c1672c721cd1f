"""Turn each transcript into tokens, and pair it with its romanization."""

from collections.abc import Callable
from functools import cache

from msgspec.structs import replace

from tonemill.annotators.text.normalization.normalizer import Normalizer
from tonemill.pipelines.context import Shard, StageContext
from tonemill.pipelines.corrections.fixes import fix_transcripts
from tonemill.pipelines.parallel.workers import Workers
from tonemill.pipelines.user_lexicons.loading import stage_lexicon
from tonemill.schemas.utterance import Utterance


def run(context: StageContext, workers: Workers) -> None:
    workers.each(_normalize_shard, context.shards("transcripts"), context, label="normalizing")


def _normalizers(context: StageContext) -> Callable[[str], Normalizer]:
    return cache(lambda lang: Normalizer(stage_lexicon(context, lang), context.settings.normalize))


def _normalize_shard(shard: Shard, context: StageContext) -> None:
    normalizer_of = context.once(_normalizers)
    utterances = fix_transcripts(context, context.read("transcripts", shard))
    context.write(shard, (_normalized(u, normalizer_of(u.lang)) for u in utterances))


def _normalized(utterance: Utterance, normalizer: Normalizer) -> Utterance:
    result = normalizer.normalize(utterance.text_raw, utterance.given_romanization)
    utterance = replace(utterance, text=result.text, tokens=result.tokens)
    return utterance.with_findings(*result.findings)
