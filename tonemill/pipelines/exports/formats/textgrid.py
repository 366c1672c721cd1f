"""Praat TextGrids to look at and correct, each beside its clip."""

from collections.abc import Iterator
from contextlib import contextmanager

from tonemill.pipelines.corrections.textgrids.labels import tiers_of
from tonemill.pipelines.corrections.textgrids.snapshot import as_tier, snapshot_of
from tonemill.pipelines.exports import text
from tonemill.pipelines.exports.job import HAN, PHONES, Add, Format, Item, Job, LeftOutError
from tonemill.pipelines.exports.praat_writer import write_textgrid
from tonemill.pipelines.readers.praat import Interval, Tier


@contextmanager
def _writer(job: Job) -> Iterator[Add]:
    def add(item: Item) -> None:
        if not item.duration:
            raise LeftOutError("without audio")
        snapshot = snapshot_of(item.utterance, item.audio)
        tiers = tiers_of(snapshot.labels, item.duration)
        if job.options.text not in (HAN, PHONES):
            labels = text.word_labels(item.utterance, job.options, strict=False)
            spans = zip(snapshot.labels.word_spans(), labels, strict=True)
            tiers.insert(1, Tier(job.options.text, [Interval(*span, word) for span, word in spans]))
        path = job.out.path(f"{item.name}.TextGrid")
        write_textgrid(path, [*tiers, as_tier(snapshot)], item.duration)
        if item.audio:
            job.save_clip(item, "")

    yield add


FORMAT = Format(_writer, "text tones sample_rate audio")
