"""A concordance for the terminal: the matches one above the other, with their context around."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice

from tonemill.reports.concordance.hits import Hit
from tonemill.reports.terminal import padded, printable, width

_HEADER = ("utterance", "start", "", "match", "", "spoken", "tag", "ms", "Hz", "dB", "break", "")
_FLUSH_RIGHT = frozenset({1, 2, 7, 8, 9})
_MEASURED = 2000  # The first hits set the widths, so that a large search prints as it goes.


def concordance(hits: Iterable[Hit]) -> Iterator[str]:
    """A header and a line for each hit, or nothing. Columns with no value are left out."""
    rows = map(_cells, hits)
    first = list(islice(rows, _MEASURED))
    if not first:
        return
    widths = [max(map(width, column)) for column in zip(*first, strict=True)]
    header = tuple(name if used else "" for name, used in zip(_HEADER, widths, strict=True))
    widths = [max(used, len(name)) for name, used in zip(header, widths, strict=True)]
    for row in chain([header], first, rows):
        cells = (padded(cell, widths[i], right=i in _FLUSH_RIGHT) for i, cell in enumerate(row))
        yield "  ".join(filter(None, cells)).rstrip()


def _cells(hit: Hit) -> tuple[str, ...]:
    cells = (
        hit.utterance_id,
        _figure(hit.start, ".2f"),
        *(hit.left, hit.match, hit.right, hit.surface, hit.pos),
        _figure(hit.duration and hit.duration * 1000, ".0f"),
        _figure(hit.f0_mean, ".0f"),
        _figure(hit.energy_db, ".0f"),
        hit.break_after or "",
        "" if hit.status == "ok" else hit.status,
    )
    return tuple(map(printable, cells))


def _figure(value: float | None, form: str) -> str:
    return "" if value is None else format(value, form)
