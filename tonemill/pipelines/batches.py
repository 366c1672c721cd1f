"""Grouping the tables' parts, since pandas and Great Expectations cost much for each call."""

from collections.abc import Iterable, Iterator, Sequence

import pandas as pd
import pyarrow as pa

from tonemill.pipelines.corpus import read_part, table_parts
from tonemill.pipelines.project import Project
from tonemill.reports.batch import as_frame
from tonemill.schemas.tables import SCHEMAS

CORPUS_PART = "corpus.parquet"
"""The part of `findings` that is about no one utterance. No other table has it."""

BATCH_BYTES = 16_000_000  # Of Parquet, which is a few hours of speech.
BATCH_PARTS = 100


def table_batches(project: Project) -> list[list[str]]:
    return list(in_batches(project, (part.name for part in table_parts(project, "utterances"))))


def read_batch(
    project: Project, table: str, names: Sequence[str], columns: Sequence[str] | None = None
) -> pd.DataFrame:
    """A table's rows in these parts. By default, without the source's own columns."""
    wanted = columns or SCHEMAS[table].names
    parts = [read_part(project.table(table) / name, wanted) for name in names]
    # Someone may have saved a part again, with wider types.
    schema = pa.schema(SCHEMAS[table].field(name).with_nullable(True) for name in wanted)
    return as_frame(pa.concat_tables(part.cast(schema) for part in parts))


def in_batches(project: Project, names: Iterable[str]) -> Iterator[list[str]]:
    """Runs of parts whose rows, in all the tables, fit in memory together."""
    batch: list[str] = []
    size = 0
    for name in names:
        files = (project.table(table) / name for table in SCHEMAS)
        size += sum(file.stat().st_size for file in files if file.is_file())
        batch.append(name)
        if size >= BATCH_BYTES or len(batch) >= BATCH_PARTS:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch
