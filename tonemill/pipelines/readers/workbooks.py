"""The cells of an Excel or OpenDocument spreadsheet, as the text that it shows."""

import datetime
import re
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import IO

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetVisibleEnum

from tonemill.pipelines.readers import limits
from tonemill.pipelines.readers.delimited import Row
from tonemill.schemas.errors import DataError

_FILLED_XLSX_CELL = re.compile(rb'<(?:\w+:)?c\s[^<>]*?\br="([A-Z]+)(\d+)"[^<>]*(?<!/)>')
_ODS_PARTS = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)(\s[^<>]*)?>")
_REPEATED = re.compile(rb'number-(?:rows|columns)-repeated="(\d{1,18})')


def read_worksheets(path: Path, name: str) -> Iterator[tuple[str, Iterator[Row]]]:
    """The title and rows of each visible worksheet."""
    try:
        if zipfile.is_zipfile(path):
            _refuse_if_huge(path, name)
        with path.open("rb") as file:
            workbook = CalamineWorkbook.from_filelike(file)
        for about in workbook.sheets_metadata:
            if about.visible == SheetVisibleEnum.Visible:
                yield about.name, _rows(workbook.get_sheet_by_name(about.name))
    except (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise DataError(
            f"{name} cannot be opened as a spreadsheet ({error}). "
            "Save it again without a password, or as CSV."
        ) from None


def _rows(worksheet: CalamineSheet) -> Iterator[Row]:
    grid = worksheet.to_python(skip_empty_area=False)
    # A cell merged down a column, such as a speaker's name, holds for every row that it spans.
    for (top, column), (bottom, right) in worksheet.merged_cell_ranges or ():
        for row in grid[top + 1 : bottom + 1]:
            if column == right < len(row) and any(cell != "" for cell in row):
                row[column] = grid[top][column]
    return (Row(number, [_shown(cell) for cell in row]) for number, row in enumerate(grid, 1))


def _shown(cell: object) -> str:
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    if isinstance(cell, datetime.timedelta):
        return str(cell.total_seconds())
    return str(cell)


def _refuse_if_huge(path: Path, name: str) -> None:
    """The parser unzips each part and fills a dense grid, so both are measured first."""
    with zipfile.ZipFile(path) as archive:
        if sum(part.file_size for part in archive.infolist()) > limits.WORKBOOK_BYTES:
            raise DataError(
                f"{name} unzips to more than the limit of {limits.WORKBOOK_BYTES >> 20} MB. "
                "Save it as CSV, which has no limit."
            )
        for part in archive.infolist():
            extent = _ods_extent if part.filename == "content.xml" else _xlsx_extent
            with archive.open(part) as xml:  # This fails if the part understates its size.
                rows, columns = extent(_whole_tags(xml))
            if rows * columns > limits.WORKBOOK_CELLS:
                raise DataError(
                    f"{name} has cells as far out as row {rows:,} and column {columns:,}, which is "
                    f"over the limit of {limits.WORKBOOK_CELLS:,} cells. Delete the stray ones."
                )


def _whole_tags(xml: IO[bytes]) -> Iterator[bytes]:
    rest = b""
    while chunk := xml.read(2**20):
        whole, _, rest = (rest[-4096:] + chunk).rpartition(b">")
        yield whole + b">"


def _xlsx_extent(chunks: Iterator[bytes]) -> tuple[int, int]:
    rows = columns = 0
    for chunk in chunks:
        cells = _FILLED_XLSX_CELL.findall(chunk)
        rows = max([rows, *(int(row[:18]) for _, row in cells)])
        for letters in {letters[:8] for letters, _ in cells}:
            number = sum((code - 64) * 26**power for power, code in enumerate(letters[::-1]))
            columns = max(columns, number)
    return rows, columns


def _ods_extent(chunks: Iterator[bytes]) -> tuple[int, int]:
    rows = columns = row = column = 0
    for chunk in chunks:
        for tag, attributes in _ODS_PARTS.findall(chunk):
            repeated = _REPEATED.search(attributes)
            count = int(repeated[1]) if repeated else 1
            if tag == b"table":
                row = 0
            elif tag == b"table-row":
                row, column = row + count, 0
            else:
                column += count
                if b"value-type" in attributes:
                    rows, columns = max(rows, row), max(columns, column)
    return rows, columns
