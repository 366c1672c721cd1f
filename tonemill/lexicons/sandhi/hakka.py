"""Hakka tone changes by dialect, in tone values. `docs/text.md` says how sure each table is."""

from typing import NamedTuple


class Change(NamedTuple):
    """`tone` becomes `to` before one of the tones in `before`, or before any if that is empty."""

    tone: str
    to: str
    before: tuple[str, ...] = ()


_SIXIAN = (Change("24", "11", ("24", "55", "5")),)

CHANGES: dict[str, tuple[Change, ...]] = {
    "hak-sixian": _SIXIAN,
    "hak-nansixian": _SIXIAN,
    "hak-hailu": (Change("24", "33"), Change("5", "2")),
    "hak-dabu": (
        Change("33", "35", ("113", "31", "21")),
        Change("113", "33", ("113",)),
        Change("53", "55", ("53", "54", "21", "31")),
    ),
    "hak-raoping": (
        Change("24", "33"),
        Change("2", "5"),
        Change("55", "53", ("11", "53", "2")),
        Change("55", "33"),
        Change("53", "33", ("11", "53")),
        Change("53", "11"),
    ),
    "hak-zhaoan": (
        Change("53", "33"),
        Change("55", "33"),
        Change("31", "55", ("31",)),
        Change("31", "11"),
        Change("24", "5"),
        Change("43", "3"),
    ),
}
"""The first change that fits is the one that applies."""

SUFFIX_CHANGES: dict[str, dict[tuple[str, str], str]] = {
    "hak-sixian": {("31", "e31"): "11", ("2", "e31"): "11"},
}
"""The suffix 仔 takes its tone from the syllable before: (that tone, the suffix) to a tone."""
