"""The value that reports are made from."""

from collections.abc import Mapping

import pandas as pd
import pyarrow as pa

Batch = Mapping[str, pd.DataFrame]
"""Tables by name, each with all its rows for the same few utterances."""

KEY = "utterance_id"
SECONDS_PER_HOUR = 3600


def as_frame(table: pa.Table) -> pd.DataFrame:
    """With text as Python strings, one object for all the rows that are equal.

    That is small, and the same in every pandas. Its own string type cannot join two empty tables.
    """
    return pd.DataFrame({name: _as_series(table[name]) for name in table.column_names})


def _as_series(column: pa.ChunkedArray) -> pd.Series:
    textual = pa.types.is_string(column.type)
    series: pd.Series = (column.dictionary_encode() if textual else column).to_pandas()
    return series.astype(object) if textual else series
