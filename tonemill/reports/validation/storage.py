"""Rules on the Parquet files themselves: that they open, and have our columns and types."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from tonemill.reports.batch import Batch, as_frame
from tonemill.reports.validation.vocabulary import Rows
from tonemill.schemas.casting import cast_column
from tonemill.schemas.tables import SCHEMAS


class File(NamedTuple):
    table: str
    name: str
    content: pa.Table | str
    """Its rows, or why it cannot be read."""


_FILES, _COLUMNS = Rows("files"), Rows("columns").showing("file", "column", "expected", "found")

RULES = (
    _FILES.showing("file", "problem").absent("Every part of every table can be read", "problem"),
    _COLUMNS.present("Every column is there", "found"),
    _COLUMNS.true("Every column holds values of its type", "fits"),
    _COLUMNS.showing("file", "column", "not_finite").between(
        "What is unknown is null, never NaN or infinite", "not_finite", 0, 0
    ),
    _COLUMNS.where(fits=True)
    .warning()
    .equal("Every column is stored as its schema says", "found", "expected"),
)


def inspect(parts: Iterable[Sequence[File]]) -> tuple[Batch, Batch]:
    """The `files` and `columns` that the rules are about, and the rows of the sound parts.

    A part with a damaged file is left out of every table, or each of its keys would fail too.
    """
    files, columns = [], []
    sound: dict[str, list[pa.Table]] = {table: [] for table in SCHEMAS}
    for part in parts:
        conformed = []
        for table, name, content in part:
            files.append((name, content if isinstance(content, str) else None))
            if not isinstance(content, str):
                columns += [(name, *facts) for facts in _describe(content, SCHEMAS[table])]
                if (rows := _conform(content, SCHEMAS[table])) is not None:
                    conformed.append((table, rows))
        if len(conformed) == len(part):
            for table, rows in conformed:
                sound[table].append(rows)
    facts = ["file", "column", "expected", "found", "fits", "not_finite"]
    storage = {
        "files": pd.DataFrame(files, columns=["file", "problem"]),
        "columns": pd.DataFrame(columns, columns=facts),
    }
    return storage, {table: _join(pieces, SCHEMAS[table]) for table, pieces in sound.items()}


def _describe(
    table: pa.Table, schema: pa.Schema
) -> Iterator[tuple[str, str, str | None, bool | None, int]]:
    for field in schema:
        if table.column_names.count(field.name) != 1:
            yield field.name, str(field.type), None, None, 0
            continue
        column = table[field.name]
        floating = pa.types.is_floating(column.type)
        not_finite = pc.sum(pc.invert(pc.is_finite(column))).as_py() or 0 if floating else 0
        fits = cast_column(column, field.type) is not None
        yield field.name, str(field.type), str(column.type), fits, not_finite


def _conform(table: pa.Table, schema: pa.Schema) -> pa.Table | None:
    if any(table.column_names.count(name) != 1 for name in schema.names):
        return None
    ours = {field.name: cast_column(table[field.name], field.type) for field in schema}
    if any(column is None for column in ours.values()):
        return None
    others = zip(table.column_names, table.columns, strict=True)
    carried = {n: cast_column(column, pa.string()) for n, column in others if n not in ours}
    return pa.table(ours | {n: column for n, column in carried.items() if column is not None})


def _join(pieces: list[pa.Table], schema: pa.Schema) -> pd.DataFrame:
    joined = pa.concat_tables(pieces, promote_options="default") if pieces else schema.empty_table()
    return as_frame(joined)
