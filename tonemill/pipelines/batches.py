"""Grouping the tables' parts, since pandas and Great Expectations cost much for each call."""

from collections.abc import Iterable, Iterator

from tonemill.pipelines.project import Project
from tonemill.schemas.tables import SCHEMAS

CORPUS_PART = "corpus.parquet"
"""The part of `findings` that is about no one utterance. No other table has it."""

BATCH_BYTES = 16_000_000  # Of Parquet, which is a few hours of speech.
BATCH_PARTS = 100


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
