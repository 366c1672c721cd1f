"""Reading all the tables side by side, a few utterances at a time."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import pyarrow as pa

from tonemill.pipelines.context import shard_name
from tonemill.pipelines.project import Project
from tonemill.pipelines.tables.table_files import files_in, read_file
from tonemill.schemas.casting import cast_column
from tonemill.schemas.errors import DataError
from tonemill.schemas.tables import SCHEMAS

CORPUS_PART = "corpus.parquet"
"""The file of `findings` that is about no one utterance. No other table has it."""

BATCH_BYTES = 4_000_000  # Of Parquet: under two hours of speech, which takes 40 times that in use.
BATCH_PARTS = 100

_NUMBERED = re.compile(r"part-\d+\.parquet")


@dataclass(frozen=True)
class Part:
    """For each table, the files that hold its rows for the same utterances. Some may be missing."""

    files: Mapping[str, Sequence[Path]]

    @property
    def size(self) -> int:
        paths = (path for paths in self.files.values() for path in paths)
        return sum(path.stat().st_size for path in paths if path.is_file())

    def read(self, table: str, columns: Sequence[str] | None = None) -> pa.Table:
        """With the types of the table's schema."""
        pieces = (_read(path, SCHEMAS[table], columns) for path in self.files[table])
        return pa.concat_tables(pieces, promote_options="permissive")


def parts_of(project: Project) -> list[Part]:
    """The parts as the build cut them. If a table has been cut anew, all the corpus is one."""
    found = {table: files_in(project.table(table)) for table in SCHEMAS}
    names = [{path.name for path in paths} - {CORPUS_PART} for paths in found.values()]
    every = set().union(*names)
    joined = len(every) > 1 and any(len(own) == 1 for own in names)
    if joined or not all(map(_NUMBERED.fullmatch, every)):
        return [Part({table: paths or [project.table(table)] for table, paths in found.items()})]
    # A gap in the numbering is a part that every table has lost.
    every |= {f"{shard_name(number)}.parquet" for number in range(len(every) or 1)}
    files = [
        {table: [project.table(table) / name] for table in SCHEMAS}
        for name in sorted(every, key=lambda name: (len(name), name))
    ]
    files[0]["findings"] += [path for path in found["findings"] if path.name == CORPUS_PART]
    return list(map(Part, files))


def batches_of(project: Project) -> list[list[Part]]:
    """Runs of parts that fit in memory, since pandas and Great Expectations cost much a call."""
    return list(_runs(parts_of(project)))


def read_batch(batch: Sequence[Part], table: str, columns: Sequence[str] = ()) -> pa.Table:
    """By default, every column but the source's own."""
    return pa.concat_tables(part.read(table, columns or SCHEMAS[table].names) for part in batch)


def _read(path: Path, schema: pa.Schema, columns: Sequence[str] | None) -> pa.Table:
    if not path.is_file():
        missing = next((folder for folder in reversed(path.parents) if not folder.exists()), path)
        raise DataError(f"{missing} is missing. Run `tonemill build` on the project.")
    stored = read_file(path, columns)
    read = dict(zip(stored.column_names, stored.columns, strict=True))
    for field in map(schema.field, columns or schema.names):
        column = cast_column(read[field.name], field.type) if field.name in read else None
        if column is None or (column.null_count and not field.nullable):
            raise DataError(
                f"{path}: the column `{field.name}` is damaged. `tonemill validate` says how."
            )
        read[field.name] = column
    return pa.table(read)


def _runs(parts: Iterable[Part]) -> Iterator[list[Part]]:
    batch: list[Part] = []
    size = 0
    for part in parts:
        batch.append(part)
        size += part.size
        if size >= BATCH_BYTES or len(batch) >= BATCH_PARTS:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch
