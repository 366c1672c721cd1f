"""Comparing intervals, and finding which exported one each edited one used to be."""

from collections.abc import Iterator, Sequence

import numpy as np

from tonemill.pipelines.readers.praat import Interval

SAME_TIME = 1e-4  # Seconds. Some tools round times to five decimals when they save.


def moved(before: float, after: float) -> bool:
    return abs(before - after) > SAME_TIME


def overlap(span: Sequence[float], interval: Interval) -> float:
    """In seconds. Between stretches that do not meet, it is minus their distance."""
    return min(span[1], interval.end) - max(span[0], interval.start)


def nearest(intervals: Sequence[Interval], other: Interval) -> int:
    return max(range(len(intervals)), key=lambda index: overlap(intervals[index][:2], other))


def retyped(old: Sequence[Interval], new: Sequence[Interval]) -> Iterator[tuple[int, Interval]]:
    """The new intervals whose labels a person typed, with their indices."""
    for index, (interval, origin) in enumerate(zip(new, origins(old, new), strict=True)):
        # Praat joins two labels when the boundary between them is removed.
        joined = "".join(was.text for was in old if overlap(was[:2], interval) > SAME_TIME)
        if origin is None or interval.text not in (old[origin].text, joined):
            yield index, interval


def origins(old: Sequence[Interval], new: Sequence[Interval]) -> list[int | None]:
    """For each new interval, the index of the old one that it was, or None if it was added."""
    if [i.text for i in old] == [i.text for i in new]:
        return list(range(len(new)))
    # Dynamic programming, as for an edit distance: the pairing in order that is most alike.
    gains = _likeness(old, new)
    best = np.zeros((len(old) + 1, len(new) + 1))
    for i, row in enumerate(gains):
        best[i + 1, 1:] = np.maximum.accumulate(np.maximum(best[i, 1:], best[i, :-1] + row))
    found: list[int | None] = [None] * len(new)
    i, j = len(old), len(new)
    while i and j:
        if best[i, j] == best[i - 1, j]:
            i -= 1
        elif best[i, j] == best[i, j - 1]:
            j -= 1
        else:
            i, j = i - 1, j - 1
            found[j] = i
    return found


def _likeness(old: Sequence[Interval], new: Sequence[Interval]) -> np.ndarray:
    """A kept label counts most, then a kept start, a kept end, and any overlap at all."""
    before = np.array([i[:2] for i in old]).reshape(-1, 1, 2)
    after = np.array([i[:2] for i in new]).reshape(1, -1, 2)
    kept = np.abs(before - after) <= SAME_TIME
    meet = np.minimum(before[..., 1] - after[..., 0], after[..., 1] - before[..., 0]) > SAME_TIME
    same = np.array([a.text == b.text for a in old for b in new], np.bool_).reshape(meet.shape)
    likeness: np.ndarray = 6 * same + 3 * kept[..., 0] + 2 * kept[..., 1] + meet
    return likeness
