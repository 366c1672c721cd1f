"""The cells of an Excel or OpenDocument spreadsheet, as the text that it shows."""

import zlib
from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from itertools import product
from pathlib import Path
from xml.etree.ElementTree import ParseError
from zipfile import BadZipFile, ZipFile, is_zipfile

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetVisibleEnum

from tonemill.pipelines.readers import limits, workbook_xml
from tonemill.pipelines.readers.delimited import Row
from tonemill.pipelines.readers.number_formats import cell_text, formatted
from tonemill.pipelines.readers.workbook_xml import ODS_CONTENT, XLSX_WORKBOOK, OdsTable
from tonemill.schemas.errors import DataError

_ZIP_FAULTS = (BadZipFile, zlib.error, EOFError, RuntimeError)
_XML_FAULTS = (ParseError, KeyError, ValueError)


def read_worksheets(path: Path, name: str) -> Iterator[tuple[str, Iterator[Row]]]:
    """The title and rows of each visible worksheet."""
    try:
        with ZipFile(path) if is_zipfile(path) else nullcontext() as archive:
            ods_tables = _measured(archive, name) if archive else {}
            with path.open("rb") as file:
                workbook = CalamineWorkbook.from_filelike(file)
            for about in workbook.sheets_metadata:
                if about.visible == SheetVisibleEnum.Visible:
                    worksheet = workbook.get_sheet_by_name(about.name)
                    yield about.name, _rows(worksheet, archive, ods_tables.get(about.name))
    except (CalamineError, *_ZIP_FAULTS, *_XML_FAULTS) as error:
        raise DataError(
            f"{name} cannot be opened as a spreadsheet ({error}). "
            "Save it again without a password, or as CSV."
        ) from None


def _measured(archive: ZipFile, name: str) -> dict[str, OdsTable]:
    """Refuse a huge workbook before calamine unzips it and fills a dense grid.

    Measuring an OpenDocument file takes a parse, so its tables are returned for later use.
    """
    if sum(part.file_size for part in archive.infolist()) > limits.WORKBOOK_BYTES:
        raise DataError(
            f"{name} unzips to more than the limit of {limits.WORKBOOK_BYTES >> 20} MB. "
            "Save it as CSV, which has no limit."
        )
    parts = archive.namelist()
    tables = workbook_xml.ods_tables(archive) if ODS_CONTENT in parts else {}
    sizes = [table.size for table in tables.values()]
    # Reading every part also proves that none understates its size.
    for rows, columns in sizes + [workbook_xml.xlsx_size(archive, part) for part in parts]:
        if rows * columns > limits.WORKBOOK_CELLS:
            raise DataError(
                f"{name} has cells as far out as row {rows:,} and column {columns:,}, which is "
                f"over the limit of {limits.WORKBOOK_CELLS:,} cells. Delete the stray ones."
            )
    return tables


def _rows(worksheet: CalamineSheet, archive: ZipFile | None, ods: OdsTable | None) -> Iterator[Row]:
    grid: list[list[object]] = [list(row) for row in worksheet.to_python(skip_empty_area=False)]

    def is_filled(row: int, column: int) -> bool:
        return 0 <= row < len(grid) and 0 <= column < len(grid[row]) and grid[row][column] != ""

    if ods:
        for rows, columns, shown in ods.numbers:
            for row, column in product(rows, columns):
                if is_filled(row, column):
                    grid[row][column] = cell_text(grid[row][column], shown)
    elif grid and archive and XLSX_WORKBOOK in archive.namelist():
        for row, column, code in workbook_xml.xlsx_formats(archive, worksheet.name):
            if is_filled(row, column):
                grid[row][column] = cell_text(grid[row][column], formatted(grid[row][column], code))
    _fill_merged(grid, ods.merged if ods else worksheet.merged_cell_ranges or ())
    return (
        Row(number, [cell if isinstance(cell, str) else cell_text(cell) for cell in row])
        for number, row in enumerate(grid, 1)
    )


def _fill_merged(
    grid: list[list[object]], ranges: Iterable[tuple[tuple[int, int], tuple[int, int]]]
) -> None:
    """A cell merged down a column, such as a speaker's name, holds for every row that it spans."""
    for (top, column), (bottom, right) in ranges:
        for row in grid[top + 1 : bottom + 1]:
            if column == right < len(row) and any(cell != "" for cell in row):
                row[column] = grid[top][column]
