"""Train the aligner on the corpus, or on an even sample of a large one."""

from collections.abc import Iterator
from functools import partial
from itertools import groupby
from math import ceil

from tonemill.annotators.alignment.aligner import can_align
from tonemill.annotators.alignment.batches import BATCH_SECONDS, MOST_BATCHES, grouped
from tonemill.annotators.alignment.model import AlignerModel, load_model, save_model
from tonemill.annotators.alignment.training import train
from tonemill.pipelines.context import Shard, StageContext
from tonemill.pipelines.parallel.workers import Workers
from tonemill.pipelines.stages.acoustics import with_recordings
from tonemill.pipelines.store import Store
from tonemill.schemas.errors import DataError
from tonemill.schemas.findings.alignment import ROUGH_BOUNDARIES
from tonemill.schemas.findings.finding import Finding
from tonemill.schemas.utterance import Utterance

MODEL = "models/aligner"
SAMPLE_SECONDS = (MOST_BATCHES - 2) * BATCH_SECONDS

_RUN_SECONDS = 60.0  # Neighbouring rows tend to share a speaker, whose voice must be learned.
_ENOUGH_SECONDS = 300.0


def run(context: StageContext, workers: Workers) -> None:
    given = _given_model(context)
    utterances = sample(context, workers)
    listen = Store.of(context.project).samples_of
    each_batch = partial(workers.map, pinned=True)  # A worker keeps the features of its batches.
    model = (train(utterances, listen, each_batch, given) if utterances else None) or given
    save_model(model, context.output(MODEL))
    context.write_corpus_findings(_findings(model))


def sample(
    context: StageContext, workers: Workers, seconds: float = SAMPLE_SECONDS
) -> list[Utterance]:
    """About this much of the corpus, in short runs of rows that are spread evenly over it."""
    shards = context.shards("tag")
    surveys = workers.map(_runs, shards, context, label="sampling")
    runs = [(shard, *run) for shard, own in zip(shards, surveys, strict=True) for run in own]
    if (available := sum(length for _, _, length in runs)) > seconds:
        count = ceil(len(runs) * seconds / available)
        runs = [runs[int((number + 0.5) * len(runs) / count)] for number in range(count)]
    wanted = [(shard, [run[1] for run in own]) for shard, own in groupby(runs, lambda run: run[0])]
    return [u for part in workers.map(_fetch, wanted, context, label="sampling") for u in part]


def _usable(shard: Shard, context: StageContext) -> list[Utterance]:
    return list(filter(can_align, with_recordings(context, "tag", shard)))


def _runs(shard: Shard, context: StageContext) -> list[tuple[slice, float]]:
    durations = [utterance.duration or 0.0 for utterance in _usable(shard, context)]
    return [(run, sum(durations[run])) for run in grouped(durations, _RUN_SECONDS)]


def _fetch(wanted: tuple[Shard, list[slice]], context: StageContext) -> list[Utterance]:
    shard, runs = wanted
    usable = _usable(shard, context)
    return [utterance for run in runs for utterance in usable[run]]


def _given_model(context: StageContext) -> AlignerModel | None:
    for folder in context.project.given("aligner"):
        name = context.settings.train.aligner
        if (model := load_model(folder, name)) is None:
            raise DataError(f"{name} is empty: its project had no speech to train on.")
        return model
    return None


def _findings(model: AlignerModel | None) -> Iterator[Finding]:
    if model and model.seconds < _ENOUGH_SECONDS:
        yield ROUGH_BOUNDARIES.found(
            f"The aligner learned from only {model.seconds:.0f} s of audio, so the boundaries "
            "are rough and a wrong transcript may go unnoticed. "
            f"It needs about {_ENOUGH_SECONDS / 60:.0f} minutes."
        )
