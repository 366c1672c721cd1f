"""Writing the `pitch` table to one Parquet or CSV file, a few utterances at a time."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from tonemill.annotators.pitch.track import Track
from tonemill.pipelines.files import atomically
from tonemill.pipelines.sheet_writer import write_sheet
from tonemill.pipelines.tables.pitch_table import pitch_table
from tonemill.schemas.errors import UsageError
from tonemill.schemas.tables import PITCH

_GROUP_FRAMES = 100_000


def write_pitch(path: Path, tracks: Iterable[tuple[str, Track]]) -> Counter[str]:
    """Write the tracks, and count the `utterances`, their `frames` and the `repaired` ones."""
    _check_target(path)
    counts: Counter[str] = Counter()
    tables = _tables(tracks, counts)
    if _is_csv(path):
        rows = (zip(*table.to_pydict().values(), strict=True) for table in tables)
        write_sheet(path, chain([PITCH.names], chain.from_iterable(rows)))
    else:
        with (
            atomically(path) as partial,
            pq.ParquetWriter(partial, PITCH, compression="zstd") as file,
        ):
            for table in tables:
                file.write_table(table)
    return counts


def _tables(tracks: Iterable[tuple[str, Track]], counts: Counter[str]) -> Iterator[pa.Table]:
    group, written = [], 0
    for name, track in tracks:
        group.append((name, track))
        counts.update(utterances=1, frames=len(track.f0), repaired=int((track.repair > 0).sum()))
        if counts["frames"] - written >= _GROUP_FRAMES:
            yield pitch_table(group)
            group, written = [], counts["frames"]
    if group:
        yield pitch_table(group)


def _check_target(path: Path) -> None:
    if path.suffix.lower() not in (".csv", ".parquet"):
        raise UsageError(f"{path} must end in .parquet or .csv, which says how to write it.")
    if path.exists() and not _is_replaceable(path):
        raise UsageError(f"{path} exists and is not a pitch table. Choose another --out.")


def _is_replaceable(path: Path) -> bool:
    if not path.is_file():
        return False
    if path.stat().st_size == 0:
        return True
    if _is_csv(path):
        with path.open(encoding="utf-8-sig", errors="replace") as file:
            return file.readline(1000).strip().split(",") == list(PITCH.names)
    try:
        return bool(pq.read_schema(path).names == PITCH.names)
    except pa.ArrowException:
        return False


def _is_csv(path: Path) -> bool:
    return path.suffix.lower() == ".csv"
