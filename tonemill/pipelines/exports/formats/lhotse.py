"""Lhotse's manifests of recordings, supervisions and cuts, with alignments."""

import gzip
import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from tonemill.pipelines.exports import text
from tonemill.pipelines.exports.job import Add, Format, Item, Job, Options


@contextmanager
def _writer(job: Job) -> Iterator[Add]:
    files: dict[str, gzip.GzipFile] = {}

    def add(item: Item) -> None:
        supervision = _supervision(item, job.options)
        recording = _recording(item, job.save_clip(item))
        cut = {key: supervision[key] for key in ("id", "start", "duration", "channel")}
        cut |= {"supervisions": [supervision], "recording": recording, "type": "MonoCut"}
        for kind, entry in (
            ("recordings", recording),
            ("supervisions", supervision),
            ("cuts", cut),
        ):
            name = f"{kind}_{item.split}.jsonl.gz"
            if name not in files:
                file = gzip.GzipFile(job.out.path(name), "wb", mtime=0)
                files[name] = job.out.streams.enter_context(file)
            files[name].write(f"{json.dumps(entry)}\n".encode())

    yield add


def _recording(item: Item, path: Path) -> dict[str, Any]:
    return {
        "id": item.name,
        "sources": [{"type": "file", "channels": [0], "source": str(path)}],
        "sampling_rate": item.clip.rate,
        "num_samples": len(item.clip.samples),
        "duration": item.clip.duration,
        "channel_ids": [0],
    }


def _supervision(item: Item, options: Options) -> dict[str, Any]:
    utterance = item.utterance
    alignment = {
        level: [[unit.label, unit.start, round(unit.end - unit.start, 6)] for unit in units]
        for level, units in text.timed_units(utterance, options).items()
    }
    fields = {
        "id": item.name,
        "recording_id": item.name,
        "start": 0.0,
        "duration": item.clip.duration,
        "channel": 0,
        "text": text.sentence(utterance, options),
        "language": utterance.lang,
        "speaker": utterance.speaker,
        "custom": {"utterance_id": utterance.id, "text_raw": utterance.text_raw},
        "alignment": alignment if utterance.phones else None,
    }
    return {key: value for key, value in fields.items() if value is not None}


FORMAT = Format(_writer, "text tones sample_rate trim")
