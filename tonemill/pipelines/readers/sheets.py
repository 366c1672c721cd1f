"""Rows of text cells from a sheet, whatever it is a sheet of and however it was saved.

Delimited text, gzipped or not, and Excel and OpenDocument files are told apart by their content.
"""

import gzip
import io
import re
import unicodedata
import zlib
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from typing import BinaryIO, NamedTuple, cast

from tonemill.pipelines.readers import limits
from tonemill.pipelines.readers.decoding import decode_lines, opened
from tonemill.pipelines.readers.delimited import (
    DELIMITERS,
    likeliest_delimiter,
    split_line,
    split_rows,
)
from tonemill.pipelines.readers.delimited import Row as Row
from tonemill.schemas.errors import DataError, place

Aliases = Mapping[str, Sequence[str]]
"""Each column's own name, and its other names in order of preference."""

HEADER_WITHIN = 30  # Rows. Titles and notes may come first.
_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_GZIP_START = b"\x1f\x8b"
_EXCEL_HINT = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)
_EXCEL_TEXT = re.compile(r'="([^"]*)"')  # How a CSV keeps Excel from reading 001 as 1.
_BLANK = re.compile(r"^[\s\u200b\ufeff]+|(?<![\s\u200b\ufeff])[\s\u200b\ufeff]+$")


class NoHeaderError(DataError):
    """No row near the top names the columns that are needed."""


class Record(NamedTuple):
    line: int
    fields: dict[str, str]
    """A cell for every named column, empty if the row is short. Others are `column_N`."""
    surplus: list[str]
    """Cells beyond the header's last, which mean that the row is split wrongly."""


@dataclass(frozen=True)
class Sheet:
    columns: list[str]
    """Known columns by their own names, and the others as the header has them."""
    records: Iterator[Record]
    headers: dict[str, str]
    """Each column's name as the file writes it."""
    title: str = ""
    """The worksheet's, in a workbook."""


def read_rows(
    path: Path,
    encoding: str | None = None,
    *,
    name: str | None = None,
) -> Iterator[Row]:
    """Every row that is not empty, the header included, with its cells trimmed."""
    name = name or str(path)
    for _, rows in _tables(path, name, encoding, lambda _: None, lenient=False):
        if first := next(rows, None):
            yield first
            yield from rows
            return


def read_sheet(
    path: Path,
    aliases: Aliases,
    required: Collection[str | tuple[str, ...]],
    encoding: str | None = None,
    *,
    name: str | None = None,
    lenient: bool = False,
) -> Sheet:
    """The first of `read_sheets`."""
    return next(read_sheets(path, aliases, required, encoding, name=name, lenient=lenient))


def read_sheets(
    path: Path,
    aliases: Aliases,
    required: Collection[str | tuple[str, ...]],
    encoding: str | None = None,
    *,
    name: str | None = None,
    lenient: bool = False,
) -> Iterator[Sheet]:
    """Each table that has a header, which is the row near the top that names the most columns.

    It must name all that are `required`, where a tuple means any one of its columns. Case, width,
    spaces, hyphens, underscores and a bracketed note do not matter in a name.
    """
    name = name or str(path)
    needs = [(need,) if isinstance(need, str) else need for need in required]

    def known(cells: Sequence[str]) -> int:
        found = find_columns(cells, aliases)
        return len(found) if all(found.keys() & set(need) for need in needs) else 0

    def header_delimiter(lines: Sequence[str]) -> str | None:
        fits = {d: max((known(split_line(x, d)) for x in lines), default=0) for d in DELIMITERS}
        best = [d for d in DELIMITERS if fits[d] == max(fits.values())]
        if len(best) < len(DELIMITERS):
            return best[0]
        return "\t" if fits["\t"] else None  # One column, in which a comma is text.

    seen: list[str] = []
    has_header = False
    for title, rows in _tables(path, name, encoding, header_delimiter, lenient):
        top = list(islice(rows, HEADER_WITHIN))
        header = max(top, key=lambda row: known(row.cells), default=None)
        if header and known(header.cells):
            columns = _column_names(header.cells, aliases)
            body = chain(top[top.index(header) + 1 :], rows)
            headers = {c: cell for c, cell in zip(columns, header.cells, strict=True) if c}
            has_header = True
            yield Sheet(list(headers), _records(body, header, columns), headers, title)
        seen = seen or (top[0].cells if top else [])
    if has_header:
        return
    wanted = " and ".join(" or ".join(f"`{column}`" for column in need) for need in needs)
    found = f"Its first row is: {', '.join(seen)[:200]}" if seen else "It is empty."
    raise NoHeaderError(f"{name} needs a header that names {wanted}. {found}")


def find_columns(cells: Sequence[str], aliases: Aliases) -> dict[str, int]:
    """Which cell names each known column. Of two that could, the earlier alias wins."""
    exact = [_folded(cell[:100]) for cell in cells]
    bare = [re.sub(r"[(\[【].*", "", key) for key in exact]
    found: dict[str, int] = {}
    for keys in (exact, bare):
        for column, others in aliases.items():
            names = (_folded(alias) for alias in (column, *others))
            places = (keys.index(alias) for alias in names if alias in keys)
            free = next((index for index in places if index not in found.values()), None)
            if free is not None:
                found.setdefault(column, free)
    return found


def trimmed(cell: str) -> str:
    cell = cell.strip()
    return _BLANK.sub("", cell) if "\u200b" in cell or "\ufeff" in cell else cell


def read_packed_lines(
    path: Path, name: str, encoding: str | None, *, lenient: bool = False
) -> Iterator[str]:
    """The lines of a text file, which may be gzipped."""
    with opened(path, name) as file:
        if not file.peek(2).startswith(_GZIP_START):
            yield from decode_lines(file, name, encoding, lenient=lenient)
            return
        try:
            unpacked = cast(BinaryIO, _BoundedGzip(file, name))
            yield from decode_lines(unpacked, name, encoding, lenient=lenient)
        except (gzip.BadGzipFile, EOFError, zlib.error) as error:
            raise DataError(f"{name} is a damaged gzip file: {error}.") from None


class _BoundedGzip:
    def __init__(self, file: io.BufferedReader, name: str) -> None:
        self._file = file
        self._gzip = gzip.GzipFile(fileobj=file)
        self._name = name

    def read(self, size: int) -> bytes:
        if self._gzip.tell() > 2**24 + limits.GZIP_EXPANSION * self._file.tell():
            raise DataError(
                f"{self._name} expands more than {limits.GZIP_EXPANSION} times, which is the "
                "limit. Unpack it first."
            )
        return self._gzip.read(size)


def _tables(
    path: Path,
    name: str,
    encoding: str | None,
    choose_delimiter: Callable[[Sequence[str]], str | None],
    lenient: bool,
) -> Iterator[tuple[str, Iterator[Row]]]:
    """The one table of a text file, or each worksheet of a workbook with its title."""
    if is_workbook(path, name):
        from tonemill.pipelines.readers.workbooks import read_worksheets

        yield from ((title, _tidied(rows, name)) for title, rows in read_worksheets(path, name))
        return
    lines = read_packed_lines(path, name, encoding, lenient=lenient)
    top = list(islice(lines, 2 * HEADER_WITHIN))
    if top and (hint := _EXCEL_HINT.fullmatch(top[0])):
        top[0], delimiter = "", hint[1]
    else:
        sample = [line[:10_000] for line in top]
        delimiter = choose_delimiter(sample) or likeliest_delimiter(sample, DELIMITERS) or "\t"
    yield "", _tidied(split_rows(chain(top, lines), delimiter), name)


def is_workbook(path: Path, name: str) -> bool:
    if not path.is_file():
        return False
    with opened(path, name) as file:
        return file.read(4) in _WORKBOOK_STARTS


def _tidied(rows: Iterable[Row], name: str) -> Iterator[Row]:
    for line, raw in rows:
        cells = [trimmed(cell) for cell in raw]
        if max(map(len, cells), default=0) > limits.CELL_CHARACTERS:
            raise DataError(
                f"{place(name, line)}: a cell is over the limit of "
                f"{limits.CELL_CHARACTERS:,} characters."
            )
        if any(cells):
            yield Row(line, [_EXCEL_TEXT.sub(r"\1", c) if c[:2] == '="' else c for c in cells])


def _folded(name: str) -> str:
    return re.sub(r"[\s_\-.#*:\u200b]", "", unicodedata.normalize("NFKC", name).casefold())


def _column_names(cells: Sequence[str], aliases: Aliases) -> list[str]:
    known = {index: column for column, index in find_columns(cells, aliases).items()}
    names: list[str] = []
    taken = set(known.values())
    for index, cell in enumerate(cells):
        unique = f"{cell}_{index + 1}" if cell in taken else cell
        names.append(known.get(index, unique))
        taken |= {unique} - {""}
    return names


def _records(rows: Iterable[Row], header: Row, columns: Sequence[str]) -> Iterator[Record]:
    for line, cells in rows:
        if cells == header.cells:  # Sheets joined end to end repeat it.
            continue
        padded = chain(cells, [""] * (len(columns) - len(cells)))
        named = enumerate(zip(columns, padded, strict=False), 1)
        fields = {column or f"column_{n}": cell for n, (column, cell) in named if column or cell}
        surplus = cells[len(columns) :]
        yield Record(line, fields, surplus if any(surplus) else [])
