"""Assigning utterances to train, dev and test.

A hash of its own text, recording or speaker draws a split for each utterance, so the rest of the
corpus has no say in it. Utterances that share a text, a recording or a speaker form a group, and
a group whose draws differ goes to train. So when a new row links two groups, old rows can move
into train but never out of it, and no model is later tested on what it was trained on.
"""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from tonemill.annotators.text.bare import bare
from tonemill.schemas.settings.splits import SplitSettings
from tonemill.schemas.utterance import Utterance

TRAIN, DEV, TEST = "train", "dev", "test"
_TOUCHING_MS = 2  # Neighbouring stretches may overlap by a rounding error.

_TICKET = np.dtype(
    [
        ("split", np.int32),
        ("given", np.bool_),
        ("keys", np.uint64, 3),  # Hashes of what may not be shared; 0 is none.
        ("recording", np.uint64),
        ("start_ms", np.int64),
        ("end_ms", np.int64),
    ]
)


@dataclass(frozen=True)
class Tickets:
    """Some utterances' drawn splits and what links them to others, in about 50 bytes each."""

    rows: NDArray[np.void]
    names: tuple[str, ...]
    """The splits that the rows' numbers stand for."""


def draw(
    utterance: Utterance, settings: SplitSettings, source_text: str, recording_length: float | None
) -> str:
    """The split that its hash gives. `source_text` is its transcript before any correction."""
    if settings.by == "speaker" and utterance.speaker:
        key = utterance.speaker
    elif settings.by != "utterance" and 2 * (utterance.duration or 0) < (recording_length or 0):
        key = utterance.audio or ""  # One of a recording's many pieces: all draw alike.
    else:
        key = bare(source_text) or utterance.id
    share = _hash("lot", key) / 2**64
    # From opposite ends, so that changing one share leaves the other split alone.
    return TEST if share < settings.test else DEV if share >= 1 - settings.dev else TRAIN


def tickets(
    utterances: Sequence[Utterance], drawn: Sequence[str], settings: SplitSettings
) -> Tickets:
    splits = [utterance.split or own for utterance, own in zip(utterances, drawn, strict=True)]
    names = tuple(dict.fromkeys(splits))
    rows = [
        (names.index(split), bool(u.split), _keys(u, settings), *_stretch(u, settings))
        for u, split in zip(utterances, splits, strict=True)
    ]
    return Tickets(np.array(rows, _TICKET), names)


def deal(batches: Iterable[Tickets]) -> list[list[str]]:
    """Each utterance's split, batch by batch."""
    numbers = {TRAIN: 0}
    parts = []
    for batch in batches:
        renumbered = [numbers.setdefault(name, len(numbers)) for name in batch.names]
        part = batch.rows.copy()
        part["split"] = np.array(renumbered, np.int32)[part["split"]]
        parts.append(part)
    if not parts:
        return []
    names = list(numbers)
    dealt = _settle(np.concatenate(parts), len(names))
    cuts = np.cumsum([len(part) for part in parts])[:-1]
    return [[names[number] for number in part] for part in np.split(dealt, cuts)]


def _settle(rows: NDArray[np.void], split_count: int) -> NDArray[np.int32]:
    """A group follows its rows that have the user's own split, or else its draws, if they agree."""
    groups, given, splits = _groups(rows), rows["given"], rows["split"]
    votes = given | ~np.isin(groups, groups[given])
    lowest, highest = np.full(len(rows), split_count, np.int32), np.zeros(len(rows), np.int32)
    np.minimum.at(lowest, groups[votes], splits[votes])
    np.maximum.at(highest, groups[votes], splits[votes])
    return np.where(given, splits, np.where(lowest == highest, lowest, 0)[groups])


def _groups(rows: NDArray[np.void]) -> NDArray[np.int32]:
    pairs = np.concatenate([_sharing_a_key(rows), _overlapping(rows)], axis=1)
    links = coo_array((np.ones(pairs.shape[1], np.bool_), tuple(pairs)), (len(rows), len(rows)))
    groups: NDArray[np.int32] = connected_components(links, directed=False)[1]
    return groups


def _sharing_a_key(rows: NDArray[np.void]) -> NDArray[np.intp]:
    owners, _ = np.nonzero(rows["keys"])
    keys = rows["keys"][rows["keys"] != 0]
    order = np.argsort(keys)
    return _neighbours(owners[order], np.diff(keys[order]) == 0)


def _overlapping(rows: NDArray[np.void]) -> NDArray[np.intp]:
    heard = np.flatnonzero(rows["recording"])
    # Lay the recordings end to end on one time line.
    _, place = np.unique(rows["recording"][heard], return_inverse=True)
    shift = place * (rows["end_ms"].max(initial=0) + 1)
    starts, ends = rows["start_ms"][heard] + shift, rows["end_ms"][heard] + shift
    order = np.argsort(starts)
    reached = np.maximum.accumulate(ends[order])
    return _neighbours(heard[order], starts[order][1:] < reached[:-1] - _TOUCHING_MS)


def _neighbours(owners: NDArray[np.intp], linked: NDArray[np.bool_]) -> NDArray[np.intp]:
    return np.stack([owners[:-1][linked], owners[1:][linked]])


def _keys(utterance: Utterance, settings: SplitSettings) -> tuple[int, int, int]:
    file = 0 if settings.by == "utterance" else _hash("file", utterance.audio)
    if settings.by == "speaker" and utterance.speaker:
        return file, _hash("speaker", utterance.speaker), 0
    raw, normalized = (bare(text) or text for text in (utterance.text_raw, utterance.text or ""))
    return file, _hash("text", raw), _hash("text", normalized)


def _stretch(utterance: Utterance, settings: SplitSettings) -> tuple[int, int, int]:
    """The audio that may not be shared. Copies of a file have one `recording`."""
    if utterance.recording is None:
        return 0, 0, 0
    recording = _hash("recording", utterance.recording)
    if settings.by != "utterance":
        return recording, 0, 1000  # The same stretch for all, whichever they take.
    end = utterance.offset + (utterance.duration or 0)
    return recording, round(utterance.offset * 1000), round(end * 1000)


def _hash(kind: str, value: str | None) -> int:
    if not value:
        return 0
    return int.from_bytes(hashlib.sha256(f"{kind}:{value}".encode()).digest()[:8])
