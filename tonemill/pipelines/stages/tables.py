"""Write the six tables, a Parquet part for each shard."""

import shutil
from collections.abc import Iterable, Sequence
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from tonemill.pipelines import rows
from tonemill.pipelines.context import CORPUS_FINDINGS, Shard, StageContext
from tonemill.pipelines.files import read_records
from tonemill.pipelines.recipe import STAGES
from tonemill.pipelines.workers import Workers
from tonemill.schemas.findings.finding import Finding
from tonemill.schemas.tables import FINDINGS, SCHEMAS, TEXT, UTTERANCES

_FLATTENERS = {
    "words": rows.word_rows,
    "syllables": rows.syllable_rows,
    "phones": rows.phone_rows,
    "findings": rows.finding_rows,
}


def run(context: StageContext, workers: Workers) -> None:
    shards = context.shards("prosody")
    columns = workers.map(_extra_columns, shards, context, label="listing columns")
    extras = list(dict.fromkeys(name for names in columns for name in names))
    workers.each(_write_shard, shards, context, extras, label="writing tables")
    if findings := _corpus_findings(context):
        _write(_part(context, "findings", "corpus"), map(rows.finding_row, findings), FINDINGS)


def _extra_columns(shard: Shard, context: StageContext) -> list[str]:
    utterances = context.read("transcripts", shard)
    return list(dict.fromkeys(name for utterance in utterances for name in utterance.extras))


def _write_shard(shard: Shard, context: StageContext, extras: Sequence[str]) -> None:
    utterances = context.read("prosody", shard)
    # A column of the source that has one of our names is kept beside ours.
    columns = {name: f"source_{name}" if name in UTTERANCES.names else name for name in extras}
    schema = pa.schema(
        [*UTTERANCES, *(pa.field(column, TEXT) for column in columns.values())], UTTERANCES.metadata
    )
    records = (
        row | {columns[name]: value for name, value in utterance.extras.items()}
        for utterance in utterances
        for row in rows.utterance_rows(utterance)
    )
    _write(_part(context, "utterances", shard), records, schema)
    for name, flatten in _FLATTENERS.items():
        records = (row for utterance in utterances for row in flatten(utterance))
        _write(_part(context, name, shard), records, SCHEMAS[name])
    shutil.copyfile(context.input(f"pitch/{shard}.parquet"), _part(context, "pitch", shard))


def _corpus_findings(context: StageContext) -> list[Finding]:
    files = (context.project.root / dep / CORPUS_FINDINGS for dep in STAGES["tables"].deps)
    return [finding for file in files if file.exists() for finding in read_records(file, Finding)]


def _part(context: StageContext, table: str, name: str) -> Path:
    return context.output(f"tables/{table}.parquet/{name}.parquet")


def _write(path: Path, records: Iterable[rows.Row], schema: pa.Schema) -> None:
    pq.write_table(pa.Table.from_pylist(list(records), schema), path, compression="zstd")
