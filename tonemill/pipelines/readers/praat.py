"""Praat's TextGrids and PitchTiers: long, short or binary, in any encoding."""

import math
import re
import struct
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple, Protocol

import textgrid
from textgrid.exceptions import TextGridError

from tonemill.pipelines.readers.decoding import decode_text, read_document
from tonemill.schemas.errors import DataError, place

_BINARY_START = b"ooBinaryFile"
# The long form is the short one with comments: only strings, numbers and flags count.
_TOKEN = re.compile(
    r'"(?P<string>(?>(?:[^"]++|"")*))"|(?P<flag><\w+>)|![^\n]*|\[[^\]\n]{0,20}\]'
    r'|(?P<number>[-+.\d][^\s"]*)|(?P<unclosed>")|[^\s"=]+'
)


class Interval(NamedTuple):
    start: float
    end: float
    text: str


class Tier(NamedTuple):
    name: str
    intervals: list[Interval]
    """As the file has them: empty, overlapping and zero-length ones too."""
    is_points: bool = False
    """Each point is an interval that ends where it starts."""


class Grid(NamedTuple):
    start: float
    end: float
    tiers: list[Tier]
    """Two may share a name."""


class PitchPoint(NamedTuple):
    time: float
    hertz: float


def read_textgrid(path: Path, encoding: str | None = None, *, name: str | None = None) -> Grid:
    name = name or str(path)
    data = read_document(path, name)
    values = _values(data, "TextGrid", name, encoding)
    if grid := _read_with_package(path, data):
        return grid
    start, end = values.number(), values.number()
    tiers = [_tier(values, name) for _ in range(values.count())] if values.flag() else []
    values.finish()
    return Grid(start, end, tiers)


def read_pitch_tier(path: Path, *, name: str | None = None) -> list[PitchPoint]:
    """The points, in order of time."""
    name = name or str(path)
    values = _values(read_document(path, name), "PitchTier", name, None)
    values.number(), values.number()
    points = [PitchPoint(values.number(), values.number()) for _ in range(values.count())]
    values.finish()
    return sorted(points)


def overlaps(tier: Tier) -> Iterator[tuple[Interval, Interval]]:
    """Each interval that starts before an earlier one has ended, after that earlier one."""
    latest = None
    for interval in sorted(tier.intervals):
        if latest and interval.start < latest.end - 1e-6:
            yield latest, interval
        if latest is None or interval.end > latest.end:
            latest = interval


def _read_with_package(path: Path, data: bytes) -> Grid | None:
    """What `textgrid` reads without loss: the long form in UTF-8, with tidy interval tiers."""
    if any(sign in data for sign in (b"\r", b'"""', b"TextTier")) or b"intervals [" not in data:
        return None
    grid = textgrid.TextGrid()
    try:
        grid.read(str(path), round_digits=30, encoding="utf-8-sig")
    except (TextGridError, ValueError, AttributeError, IndexError, EOFError, TypeError):
        return None
    tiers = [Tier(t.name, [Interval(i.minTime, i.maxTime, i.mark) for i in t]) for t in grid]
    times = [grid.minTime, grid.maxTime, *(x for t in tiers for i in t.intervals for x in i[:2])]
    whole = sum(len(tier.intervals) for tier in tiers) == data.count(b"intervals [")
    plain = all(isinstance(time, float) and math.isfinite(time) for time in times)
    named = all(isinstance(tier.name, str) and '"' not in tier.name for tier in tiers)
    return Grid(grid.minTime, grid.maxTime, tiers) if whole and plain and named else None


class _Values(Protocol):
    def number(self) -> float: ...
    def count(self) -> int: ...
    def flag(self) -> bool: ...
    def class_name(self) -> str: ...
    def string(self) -> str: ...
    def finish(self) -> None: ...


def _values(data: bytes, kind: str, name: str, encoding: str | None) -> _Values:
    """The file's values, from just after its header."""
    values: _Values
    if data.startswith(_BINARY_START):
        values = _BinaryValues(data, name)
    else:
        text = decode_text(data, name, encoding)
        if '"ooTextFile' not in text[:200]:
            raise DataError(f"{name} is not a {kind}. In Praat, use Save as text file.")
        values = _TextValues(text, name)
        values.string()
    if (found := values.class_name()) != kind:
        raise DataError(f"{name} holds a {found[:40]}, not a {kind}.")
    return values


def _tier(values: _Values, name: str) -> Tier:
    kind, title = values.class_name(), values.string()
    values.number(), values.number()
    if kind == "IntervalTier":
        items = range(values.count())
        return Tier(
            title, [Interval(values.number(), values.number(), values.string()) for _ in items]
        )
    if kind == "TextTier":
        points = [(values.number(), values.string()) for _ in range(values.count())]
        return Tier(title, [Interval(time, time, mark) for time, mark in points], is_points=True)
    raise DataError(f"{name}: the tier {title[:40]!r} is of the unknown class {kind[:40]!r}.")


class _TextValues:
    def __init__(self, text: str, name: str) -> None:
        self._text, self._name = text, name
        self._tokens = (token for token in _TOKEN.finditer(text) if token.lastgroup)
        self._position = 0

    def number(self) -> float:
        token = self._next("number")
        try:
            value = float(token.replace(",", "."))  # Scripts in some locales write 1,5.
        except ValueError:
            value = math.nan
        if not math.isfinite(value):
            raise self._error(f"{token[:40]!r} is not a number")
        return value

    def count(self) -> int:
        value = self.number()
        if value < 0 or not value.is_integer():
            raise self._error(f"expected a count, not {value}")
        return int(value)

    def flag(self) -> bool:
        return self._next("flag") == "<exists>"

    def string(self) -> str:
        return self._next("string").replace('""', '"')

    def class_name(self) -> str:
        return self.string().partition(" ")[0]

    def finish(self) -> None:
        if token := next(self._tokens, None):
            self._position = token.start()
            raise self._error("there is more here than the `size` above announces")

    def _next(self, kind: str) -> str:
        token = next(self._tokens, None)
        self._position = token.start() if token else len(self._text)
        if token is None:
            raise self._error("the file ends too early")
        if token.lastgroup != kind:
            raise self._error(
                f"expected a {kind}, not {token[0][:40]!r}. A quote in a label must be doubled, "
                "and each `size` must count the items below it"
            )
        return token[kind]

    def _error(self, cause: str) -> DataError:
        line = self._text.count("\n", 0, self._position) + 1
        return DataError(f"{place(self._name, line)}: {cause}.")


class _BinaryValues:
    def __init__(self, data: bytes, name: str) -> None:
        self._data, self._name = data, name
        self._position = len(_BINARY_START)

    def number(self) -> float:
        value: float = struct.unpack(">d", self._take(8))[0]
        if not math.isfinite(value):
            raise self._damaged()
        return value

    def count(self) -> int:
        return int.from_bytes(self._take(4))

    def flag(self) -> bool:
        return self._take(1) != b"\0"

    def class_name(self) -> str:
        return self._take(self._take(1)[0]).decode("latin-1").partition(" ")[0]

    def string(self) -> str:
        length = int.from_bytes(self._take(2))
        if length != 0xFFFF:
            return self._take(length).decode("latin-1")
        # The length counts characters, and those beyond U+FFFF take two units.
        units = bytearray()
        for _ in range(int.from_bytes(self._take(2))):
            units += self._take(2)
            if 0xD8 <= units[-2] <= 0xDB:
                units += self._take(2)
        return units.decode("utf-16-be", "replace")

    def finish(self) -> None:
        if self._position != len(self._data):
            raise self._damaged()

    def _take(self, size: int) -> bytes:
        start, self._position = self._position, self._position + size
        if self._position > len(self._data):
            raise self._damaged()
        return self._data[start : self._position]

    def _damaged(self) -> DataError:
        return DataError(f"{self._name} is damaged or cut short at byte {self._position}.")
