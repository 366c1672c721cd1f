"""Rows of text cells from a sheet, whatever it is a sheet of and however it was saved.

Delimited text, gzipped or not, and Excel and OpenDocument files are told apart by their content.
"""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from tonemill.pipelines.readers import limits
from tonemill.pipelines.readers.decoding import opened, read_lines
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
    following: Iterable["Sheet"] = ()
    """The later worksheets that have a header too."""

    def named(self, file: str) -> str:
        """How a message tells a later worksheet from the first."""
        return f"{file}, worksheet {self.title!r}"


def read_rows(path: Path, encoding: str | None = None, *, name: str | None = None) -> Iterator[Row]:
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
    """The first table that has a header: the row near the top that names the most columns.

    It must name all that are `required`, where a tuple means any one of its columns. Case, width,
    spaces, hyphens, underscores and a bracketed note do not matter in a name.
    """
    name = name or str(path)
    header = _Header(aliases, [(need,) if isinstance(need, str) else need for need in required])
    sheets = header.sheets(_tables(path, name, encoding, header.delimiter, lenient))
    if first := next(sheets, None):
        return replace(first, following=sheets)
    raise NoHeaderError(f"{name} {header.why_missing()}")


@dataclass
class _Header:
    """The search for a header."""

    aliases: Aliases
    needs: list[tuple[str, ...]]
    first_row: Sequence[str] = ()

    def sheets(self, tables: Iterable[tuple[str, Iterator[Row]]]) -> Iterator[Sheet]:
        for title, rows in tables:
            top = list(islice(rows, HEADER_WITHIN))
            self.first_row = self.first_row or (top[0].cells if top else ())
            header = max(top, key=lambda row: self._known(row.cells), default=None)
            if header and self._known(header.cells):
                columns = _column_names(header.cells, self.aliases)
                body = chain(top[top.index(header) + 1 :], rows)
                written = {c: cell for c, cell in zip(columns, header.cells, strict=True) if c}
                yield Sheet(list(written), _records(body, header, columns), written, title)

    def delimiter(self, lines: Sequence[str]) -> str | None:
        fits = {
            delimiter: max((self._known(split_line(line, delimiter)) for line in lines), default=0)
            for delimiter in DELIMITERS
        }
        if len(set(fits.values())) > 1:
            return max(fits, key=fits.__getitem__)
        return "\t" if fits["\t"] else None  # One column, in which a comma is text.

    def why_missing(self) -> str:
        wanted = " and ".join(" or ".join(f"`{column}`" for column in need) for need in self.needs)
        row = ", ".join(self.first_row)[:200]
        found = f"Its first row is: {row}" if row else "It is empty."
        return f"needs a header that names {wanted}. {found}"

    def _known(self, cells: Sequence[str]) -> int:
        """How many columns the cells name, or 0 if one that is needed is not among them."""
        found = find_columns(cells, self.aliases)
        return len(found) if all(found.keys() & set(need) for need in self.needs) else 0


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
    lines = read_lines(path, encoding, name=name, lenient=lenient)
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
