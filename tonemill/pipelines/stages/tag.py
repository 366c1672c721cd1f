"""Turn each utterance's tokens into words with tags, readings and tones."""

from msgspec.structs import replace

from tonemill.annotators.text.annotator import Annotator
from tonemill.pipelines.context import Shard, StageContext
from tonemill.pipelines.user_lexicons import stage_lexicon
from tonemill.pipelines.workers import Workers
from tonemill.schemas.utterance import Utterance


def run(context: StageContext, workers: Workers) -> None:
    workers.each(_tag_shard, context.shards("normalize"), context, label="tagging")


def _tag_shard(shard: Shard, context: StageContext) -> None:
    context.write(shard, (_tagged(u, context) for u in context.read("normalize", shard)))


def _tagged(utterance: Utterance, context: StageContext) -> Utterance:
    annotators = context.once(_annotators_by_language)
    if utterance.tokens and utterance.lang not in annotators:
        annotators[utterance.lang] = Annotator(stage_lexicon(context, utterance.lang))
    words = annotators[utterance.lang].annotate(utterance.tokens) if utterance.tokens else []
    return replace(utterance, tokens=(), words=tuple(word for word in words if word.syllables))


def _annotators_by_language(context: StageContext) -> dict[str, Annotator]:
    """Filled as languages turn up."""
    return {}
