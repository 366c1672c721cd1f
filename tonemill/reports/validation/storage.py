"""Rules on the Parquet files themselves: that they open, and have our columns and types."""

from collections.abc import Iterator, Mapping

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from tonemill.reports.batch import Batch, as_frame
from tonemill.reports.validation.vocabulary import Rows
from tonemill.schemas.tables import SCHEMAS

Part = Mapping[str, pa.Table | str]
"""The files of one name, by table. In place of one that cannot be read stands the reason."""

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


def inspect(parts: Mapping[str, Part]) -> tuple[Batch, Batch]:
    """The `files` and `columns` that the rules are about, and the rows of the sound parts.

    A part with a damaged file is left out of every table, or each of its keys would fail too.
    """
    files, columns = [], []
    sound: dict[str, list[pa.Table]] = {table: [] for table in SCHEMAS}
    for name, part in parts.items():
        conformed = {}
        for table, content in part.items():
            file = f"{table}.parquet/{name}"
            files.append((file, content if isinstance(content, str) else None))
            if not isinstance(content, str):
                columns += [(file, *facts) for facts in _describe(content, SCHEMAS[table])]
                conformed[table] = _conform(content, SCHEMAS[table])
        if len(conformed) == len(part) and all(rows is not None for rows in conformed.values()):
            for table, rows in conformed.items():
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
        fits = _cast(column, field.type) is not None
        yield field.name, str(field.type), str(column.type), fits, not_finite


def _cast(column: pa.ChunkedArray, wanted: pa.DataType) -> pa.ChunkedArray | None:
    """The same values as our type. Saving with pandas, for one, widens strings and integers."""
    if column.null_count == len(column):
        return pa.chunked_array([pa.nulls(len(column), wanted)])
    try:
        return column.cast(wanted) if _kind(column.type) == _kind(wanted) else None
    except pa.ArrowException:
        return None


def _kind(stored: pa.DataType) -> str:
    if pa.types.is_dictionary(stored):
        return _kind(stored.value_type)
    if pa.types.is_integer(stored) or pa.types.is_floating(stored):
        return "number"
    return str(stored).removeprefix("large_")


def _conform(table: pa.Table, schema: pa.Schema) -> pa.Table | None:
    if any(table.column_names.count(name) != 1 for name in schema.names):
        return None
    ours = {field.name: _cast(table[field.name], field.type) for field in schema}
    if any(column is None for column in ours.values()):
        return None
    others = zip(table.column_names, table.columns, strict=True)
    carried = {n: _cast(column, pa.string()) for n, column in others if n not in ours}
    return pa.table(ours | {n: column for n, column in carried.items() if column is not None})


def _join(pieces: list[pa.Table], schema: pa.Schema) -> pd.DataFrame:
    joined = pa.concat_tables(pieces, promote_options="default") if pieces else schema.empty_table()
    return as_frame(joined)
