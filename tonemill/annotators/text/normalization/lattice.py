"""Cutting a run of pieces into the cheapest sequence of spans."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from tonemill.annotators.text.normalization.pieces import Piece

LONGEST_WORD = 6
"""In syllables. Longer dictionary entries are proverbs, and not worth looking for."""


class Edge(NamedTuple):
    start: int
    end: int
    cost: float
    spelling: str | None = None
    """What to put for these pieces, if they are to change."""


def cheapest_path(
    run: Sequence[Piece], edges_from: Callable[[Sequence[Piece], int], Iterable[Edge]]
) -> list[Edge]:
    """The edges that tile the run. From every start, one must lead to the next piece."""
    size = len(run)
    costs = [0.0] + [math.inf] * size
    arrivals: list[Edge | None] = [None] * (size + 1)
    for start in range(size):
        for edge in edges_from(run, start):
            if costs[start] + edge.cost < costs[edge.end]:
                costs[edge.end], arrivals[edge.end] = costs[start] + edge.cost, edge
    path = []
    arrival = arrivals[size]
    while arrival:
        path.append(arrival)
        arrival = arrivals[arrival.start]
    return path[::-1]


def stretches(
    pieces: Iterable[Piece], wanted: Callable[[Piece], bool]
) -> Iterator[tuple[bool, list[Piece]]]:
    """Runs of wanted pieces that no word boundary cuts, and the others between them."""
    for is_wanted, group in groupby(pieces, wanted):
        run: list[Piece] = []
        for piece in group:
            if run and piece.juncture == "split":
                yield is_wanted, run
                run = []
            run.append(piece)
        yield is_wanted, run
