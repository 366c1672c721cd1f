"""A NeMo manifest for each split."""

import json
from collections.abc import Iterator
from contextlib import contextmanager

from tonemill.pipelines.exports import text
from tonemill.pipelines.exports.job import Add, Format, Item, Job, Options


@contextmanager
def _writer(job: Job) -> Iterator[Add]:
    def add(item: Item) -> None:
        utterance, said = item.utterance, text.sentence(item.utterance, job.options)
        entry = {
            "audio_filepath": str(job.save_clip(item)),
            "duration": item.clip.duration,
            "text": said,
            "speaker": utterance.speaker,
            "lang": utterance.lang,
            "utterance_id": utterance.id,
        }
        # In ASCII, since NeMo reads a manifest in the locale's encoding.
        job.out.stream(f"{item.split}_manifest.json").write(f"{json.dumps(entry)}\n")

    yield add


FORMAT = Format(_writer, "text tones sample_rate trim", Options(sample_rate=16_000))
