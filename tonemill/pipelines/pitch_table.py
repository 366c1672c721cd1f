"""Pitch tracks as rows of the `pitch` table, and back."""

from collections.abc import Iterable
from itertools import groupby

import numpy as np
import pyarrow as pa

from tonemill.annotators.pitch.track import Repair, Track
from tonemill.schemas.tables import PITCH, REAL, TEXT

_REPAIRS = pa.array([repair.name.lower() if repair else None for repair in Repair], TEXT)


def pitch_table(tracks: Iterable[tuple[str, Track]]) -> pa.Table:
    batches = [_batch(name, track) for name, track in tracks]
    return pa.Table.from_batches(batches, PITCH).combine_chunks()


def repaired_tracks(table: pa.Table) -> dict[str, Track]:
    """Each utterance's `f0`, without the record of its repairs."""
    times, f0 = table["time"].to_numpy(), table["f0"].to_numpy()
    tracks, start = {}, 0
    for name, rows in groupby(table["utterance_id"].to_pylist()):
        stop = start + sum(1 for _ in rows)
        tracks[name] = Track.unrepaired(times[start:stop], f0[start:stop])
        start = stop
    return tracks


def _batch(name: str, track: Track) -> pa.RecordBatch:
    raw, f0 = np.round(track.raw, 2), np.round(track.f0, 2)
    columns = [
        pa.repeat(pa.scalar(name, TEXT), len(f0)),
        pa.array(np.round(track.times, 6), REAL),
        pa.array(raw, REAL, mask=np.isnan(raw)),
        pa.array(f0, REAL, mask=np.isnan(f0)),
        _REPAIRS.take(track.repair),
    ]
    return pa.RecordBatch.from_arrays(columns, schema=PITCH)
