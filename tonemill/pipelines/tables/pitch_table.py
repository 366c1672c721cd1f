"""Pitch tracks as rows of the `pitch` table, and back."""

from collections.abc import Iterable
from itertools import pairwise, starmap

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tonemill.annotators.pitch.track import Repair, Track
from tonemill.schemas.tables import PITCH, REAL, TEXT

_REPAIRS = pa.array([repair.name.lower() if repair else None for repair in Repair], TEXT)


def pitch_table(tracks: Iterable[tuple[str, Track]]) -> pa.Table:
    batches = [_batch(name, track) for name, track in tracks]
    return pa.Table.from_batches(batches, PITCH).combine_chunks()


def repaired_tracks(table: pa.Table) -> dict[str, Track]:
    """Each utterance's `f0`, without the record of its repairs."""
    times, f0 = table["time"].to_numpy(), table["f0"].to_numpy()
    ids = pc.run_end_encode(table["utterance_id"].combine_chunks())
    rows = starmap(slice, pairwise([0, *ids.run_ends.to_pylist()]))
    return {
        name: Track.unrepaired(times[own], f0[own])
        for name, own in zip(ids.values.to_pylist(), rows, strict=True)
    }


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
