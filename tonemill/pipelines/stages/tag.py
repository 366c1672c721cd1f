"""Turn each utterance's tokens into words with tags, readings and tones."""

from collections.abc import Callable
from functools import cache, partial

from msgspec.structs import replace

from tonemill.annotators.text.annotator import Annotator, remaining_findings
from tonemill.annotators.text.model_files import ModelFolder
from tonemill.pipelines.context import Shard, StageContext
from tonemill.pipelines.user_lexicons import stage_lexicon
from tonemill.pipelines.workers import Workers
from tonemill.schemas.utterance import Utterance


def run(context: StageContext, workers: Workers) -> None:
    workers.each(_tag_shard, context.shards("normalize"), context, label="tagging")


def _tag_shard(shard: Shard, context: StageContext) -> None:
    context.write(shard, (_tagged(u, context) for u in context.read("normalize", shard)))


def _tagged(utterance: Utterance, context: StageContext) -> Utterance:
    if not utterance.tokens:
        return utterance
    words = context.once(_annotators)(utterance.lang).annotate(utterance.tokens)
    spoken = tuple(word for word in words if word.syllables)
    findings = remaining_findings(utterance.findings, spoken)
    return replace(utterance, tokens=(), words=spoken, findings=findings)


def _annotators(context: StageContext) -> Callable[[str], Annotator]:
    """Each language's models are loaded when it first turns up."""
    copies = context.project.given("text-models")
    models = ModelFolder.open(copies[0], name=context.settings.tag.models) if copies else None
    return cache(lambda lang: Annotator(lang, partial(stage_lexicon, context), models))
