"""LJSpeech's layout: `wavs/`, and lines of `id|text|normalized text`."""

from collections.abc import Iterator
from contextlib import contextmanager

from tonemill.pipelines.exports import text
from tonemill.pipelines.exports.job import Add, Format, Item, Job, Options


@contextmanager
def _writer(job: Job) -> Iterator[Add]:
    def add(item: Item) -> None:
        texts = item.utterance.text_raw, text.sentence(item.utterance, job.options)
        job.save_clip(item)
        job.out.stream("metadata.csv").write(text.barred_line(item.name, *texts))

    yield add


FORMAT = Format(_writer, "text tones sample_rate trim", Options(sample_rate=22_050))
