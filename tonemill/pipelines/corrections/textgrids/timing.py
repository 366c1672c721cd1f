"""Making room for the boundaries that a person moved."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tonemill.pipelines.corrections.textgrids.intervals import SAME_TIME
from tonemill.schemas.errors import DataError

_ROOM = 0.02  # Seconds that a syllable keeps when a boundary is pushed against it.
_SHORTEST = 0.002


class Edge(NamedTuple):
    """A syllable's start or end."""

    was: float
    moved_to: float | None = None
    loose: bool = False
    """A placeholder, which follows its neighbours."""


def settle(edges: Sequence[Edge], duration: float) -> list[float]:
    """Times for the edges, which are each syllable's start and end in turn.

    A moved edge goes where it was put. Another stays, unless a moved one has overtaken it; then
    it shares out the room that is left with its neighbours, in their old proportions.
    """
    edges = [Edge(0.0, 0.0), *edges, Edge(duration, duration)]
    was = np.array([edge.was for edge in edges])
    times = np.array([edge.was if edge.moved_to is None else edge.moved_to for edge in edges])
    pinned = np.array([edge.moved_to is not None for edge in edges])
    lengths = np.diff(was).clip(0)  # A pause, a syllable, a pause, and so on.
    lengths[1::2] = lengths[1::2].clip(_SHORTEST)
    least = np.minimum(lengths, _ROOM)
    least[::2] = 0
    slack = times - np.append(0, np.cumsum(least))
    floor = np.maximum.accumulate(np.where(pinned, slack, -np.inf))
    ceiling = np.minimum.accumulate(np.where(pinned, slack, np.inf)[::-1])[::-1]
    clear = (slack > floor - SAME_TIME) & (slack < ceiling + SAME_TIME)
    stays = pinned | (clear & ~np.array([edge.loose for edge in edges]))
    for first, last in pairwise(np.flatnonzero(stays)):
        shares = np.cumsum(lengths[first:last])
        stretch = (times[last] - times[first]) / (shares[-1] or 1)
        times[first + 1 : last] = times[first] + shares[:-1] * stretch
    return _checked(times.round(6).tolist())[1:-1]


def _checked(times: list[float]) -> list[float]:
    for index in range(1, len(times)):
        length, is_syllable = times[index] - times[index - 1], index % 2 == 0
        if length < (_SHORTEST if is_syllable else -SAME_TIME):
            raise DataError(f"the tiers leave no room for a syllable near {times[index]:.3f} s")
        if length <= SAME_TIME:
            times[index] = times[index - 1]
    return times
