"""Giving a column its type back. Saving with pandas, for one, widens strings and integers."""

import pyarrow as pa


def cast_column(column: pa.ChunkedArray, wanted: pa.DataType) -> pa.ChunkedArray | None:
    """The same values as the wanted type, or None if they are of another kind or do not fit."""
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
