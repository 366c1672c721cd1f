"""CoNLL-U: words with their tags and readings, a file for each split."""

from collections.abc import Iterator
from contextlib import contextmanager

from tonemill.pipelines.exports.job import Add, Format, Item, Job, Options
from tonemill.pipelines.text_formats.conllu import conllu_sentence


@contextmanager
def _writer(job: Job) -> Iterator[Add]:
    def add(item: Item) -> None:
        file = job.out.stream(job.out.only or f"{item.split}.conllu")
        file.write(conllu_sentence(item.name, item.utterance.words))

    yield add


FORMAT = Format(_writer, "", Options(audio=False), suffixes=(".conllu",))
