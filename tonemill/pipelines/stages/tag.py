"""Turn each utterance's tokens into words with tags, readings and tones."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import groupby

from msgspec.structs import replace

from tonemill.annotators.text.annotator import Annotator, remaining_findings
from tonemill.annotators.text.model_files import ModelFolder
from tonemill.pipelines.context import Shard, StageContext
from tonemill.pipelines.parallel.workers import Workers
from tonemill.pipelines.user_lexicons.loading import stage_lexicon
from tonemill.schemas.utterance import Utterance


def run(context: StageContext, workers: Workers) -> None:
    workers.each(_tag_shard, context.shards("normalize"), context, label="tagging")


def _tag_shard(shard: Shard, context: StageContext) -> None:
    runs = groupby(context.read("normalize", shard), lambda utterance: utterance.lang)
    context.write(shard, (u for lang, run in runs for u in _tagged(list(run), lang, context)))


def _tagged(utterances: list[Utterance], lang: str, context: StageContext) -> Iterator[Utterance]:
    annotated = context.once(_annotators)(lang).annotate_all([u.tokens for u in utterances])
    for utterance, words in zip(utterances, annotated, strict=True):
        if utterance.tokens:
            spoken = tuple(word for word in words if word.syllables)
            findings = remaining_findings(utterance.findings, spoken)
            utterance = replace(utterance, tokens=(), words=spoken, findings=findings)
        yield utterance


def _annotators(context: StageContext) -> Callable[[str], Annotator]:
    """Each language's models are loaded when it first turns up."""
    copies = context.project.given("text-models")
    models = ModelFolder.open(copies[0], name=context.settings.tag.models) if copies else None
    return cache(lambda lang: Annotator(lang, partial(stage_lexicon, context), models))
