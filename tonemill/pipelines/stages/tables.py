"""Write the six tables, a Parquet part for each shard."""

import shutil
from collections.abc import Iterable, Sequence
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
from msgspec.structs import replace

from tonemill.pipelines.building.recipe import STAGES
from tonemill.pipelines.context import CORPUS_FINDINGS, Shard, StageContext
from tonemill.pipelines.corrections.fixes import accept_findings
from tonemill.pipelines.files import read_records
from tonemill.pipelines.parallel.workers import Workers
from tonemill.pipelines.store import Store
from tonemill.pipelines.tables import rows, splits
from tonemill.schemas.findings.finding import Finding
from tonemill.schemas.findings.splits import EMPTY_SPLIT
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
    dealt = splits.deal(workers.map(_tickets, shards, context, label="dealing splits"))
    tasks = list(zip(shards, dealt, strict=True))
    workers.each(_write_shard, tasks, context, extras, label="writing tables")
    if findings := [*_corpus_findings(context), *_empty_splits(dealt, context)]:
        _write(_part(context, "findings", "corpus"), map(rows.finding_row, findings), FINDINGS)


def _extra_columns(shard: Shard, context: StageContext) -> list[str]:
    utterances = context.read("transcripts", shard)
    return list(dict.fromkeys(name for utterance in utterances for name in utterance.extras))


def _tickets(shard: Shard, context: StageContext) -> splits.Tickets:
    utterances, settings = context.read("prosody", shard), context.settings.split
    written = {row.id: row.text_raw for row in context.read("transcripts", shard)}
    store = Store.of(context.project)
    recordings = {key: store.recording(key) for key in {u.recording for u in utterances} if key}
    lengths = {key: recording.duration for key, recording in recordings.items() if recording}
    lots = [
        splits.draw(u, settings, written.get(u.id, u.text_raw), lengths.get(u.recording or ""))
        for u in utterances
    ]
    return splits.tickets(utterances, lots, settings)


def _empty_splits(dealt: Sequence[Sequence[str]], context: StageContext) -> list[Finding]:
    settings = context.settings.split
    rest = 1 - settings.dev - settings.test
    wanted = {splits.TRAIN: rest, splits.DEV: settings.dev, splits.TEST: settings.test}
    used = {name for shard in dealt for name in shard}
    if used - set(wanted):
        return []  # The source has splits of its own.
    empty = [name for name, share in wanted.items() if share and name not in used]
    return [EMPTY_SPLIT.found(f"No utterance is in {' or '.join(empty)}.")] if empty else []


def _write_shard(
    task: tuple[Shard, Sequence[str]], context: StageContext, extras: Sequence[str]
) -> None:
    shard, dealt = task
    utterances = [
        accept_findings(context, replace(utterance, split=split))
        for utterance, split in zip(context.read("prosody", shard), dealt, strict=True)
    ]
    columns = {name: _column_for(name, extras) for name in extras}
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


def _column_for(name: str, extras: Sequence[str]) -> str:
    """A column of the source that has one of our names is kept beside ours, under a free name."""
    column = name
    while column in UTTERANCES.names or (column != name and column in extras):
        column = f"source_{column}"
    return column


def _corpus_findings(context: StageContext) -> list[Finding]:
    files = (context.project.root / dep / CORPUS_FINDINGS for dep in STAGES["tables"].deps)
    return [finding for file in files if file.exists() for finding in read_records(file, Finding)]


def _part(context: StageContext, table: str, name: str) -> Path:
    return context.output(f"tables/{table}.parquet/{name}.parquet")


def _write(path: Path, records: Iterable[rows.Row], schema: pa.Schema) -> None:
    pq.write_table(pa.Table.from_pylist(list(records), schema), path, compression="zstd")
