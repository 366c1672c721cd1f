"""A Hugging Face dataset: Parquet files with the audio inside, and a card that lists them."""

import io
import json
from collections.abc import Iterator
from contextlib import contextmanager

import pyarrow as pa
import pyarrow.parquet as pq
import yaml

from tonemill.pipelines.exports import text
from tonemill.pipelines.exports.clips import write_wav
from tonemill.pipelines.exports.job import Add, Format, Item, Job, Options
from tonemill.pipelines.tables.rows import Row

_FILE_BYTES = 400 * 2**20
_GROUP_BYTES = 16 * 2**20
_UNITS = pa.list_(pa.struct({"label": pa.string(), "start": pa.float64(), "end": pa.float64()}))
_COLUMNS = {
    "id": pa.string(),
    "audio": pa.struct({"bytes": pa.binary(), "path": pa.string()}),
    **dict.fromkeys(("text", "text_raw", "speaker", "lang"), pa.string()),
    "duration": pa.float64(),
    **dict.fromkeys(("words", "syllables", "phones"), _UNITS),
}


class _Split:
    """A split's files, written a row group at a time."""

    def __init__(self, job: Job, name: str) -> None:
        features = {"audio": {"_type": "Audio", "sampling_rate": job.options.sample_rate}}
        self._schema = pa.schema(
            _COLUMNS, {"huggingface": json.dumps({"info": {"features": features}})}
        )
        self._job, self._name = job, name
        self._rows: list[Row] = []
        self._waiting = self._written = 0
        self._file: pq.ParquetWriter | None = None
        self.files: list[str] = []

    def add(self, row: Row) -> None:
        self._rows.append(row)
        self._waiting += len(row["audio"]["bytes"])
        if self._waiting >= _GROUP_BYTES:
            self.flush()

    def flush(self) -> None:
        if not self._rows:
            return
        if self._file is None or self._written >= _FILE_BYTES:
            if self._file:
                self._file.close()
            self.files.append(f"data/{self._name}-{len(self.files):05d}.parquet")
            file = pq.ParquetWriter(self._job.out.path(self.files[-1]), self._schema)
            self._file, self._written = self._job.out.streams.enter_context(file), 0
        self._file.write_table(pa.Table.from_pylist(self._rows, self._schema))
        self._rows, self._written, self._waiting = [], self._written + self._waiting, 0


@contextmanager
def _writer(job: Job) -> Iterator[Add]:
    splits: dict[str, _Split] = {}
    dev = "dev" if "validation" in job.distinct("utterances", "split") else "validation"

    def add(item: Item) -> None:
        row = _row(item, job.options)
        name = dev if item.split == "dev" else item.split.replace("-", ".")  # No hyphen is allowed.
        if name not in splits:
            splits[name] = _Split(job, name)
        splits[name].add(row)

    yield add
    for split in splits.values():
        split.flush()
    files = [{"split": name, "path": split.files} for name, split in splits.items()]
    card = yaml.safe_dump({"configs": [{"config_name": "default", "data_files": files}]})
    job.out.write("README.md", f"---\n{card}---\n\nExported by tonemill.\n")


def _row(item: Item, options: Options) -> Row:
    utterance, wav = item.utterance, io.BytesIO()
    write_wav(wav, item.clip)
    levels = text.timed_units(utterance, options)
    return {
        "id": utterance.id,
        "audio": {"bytes": wav.getvalue(), "path": f"{item.name}.wav"},
        "text": text.sentence(utterance, options),
        "text_raw": utterance.text_raw,
        "speaker": utterance.speaker,
        "lang": utterance.lang,
        "duration": item.clip.duration,
        **{f"{level}s": [unit._asdict() for unit in units] for level, units in levels.items()},
    }


FORMAT = Format(_writer, "text tones sample_rate trim")
