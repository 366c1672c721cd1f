"""What calamine does not tell of a workbook: how far its cells reach, and how they are shown."""

import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from tonemill.pipelines.readers import limits

ODS_CONTENT = "content.xml"
XLSX_WORKBOOK = "xl/workbook.xml"

_ODS_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_XLSX_STYLES = "xl/styles.xml"
_XLSX_LINKS = "xl/_rels/workbook.xml.rels"
_FILLED_XLSX_CELL = re.compile(rb'<(?:\w+:)?c\s[^<>]*?\br="([A-Z]+)(\d+)"[^<>]*(?<!/)>')
_CELL_NAME = re.compile(r"([A-Z]+)(\d+)")
# Excel's built-in formats that show more than the value, and alike in every locale.
_BUILT_IN = {
    "2": "0.00",
    "4": "#,##0.00",
    "20": "h:mm",
    "21": "h:mm:ss",
    "45": "mm:ss",
    "46": "[h]:mm:ss",
    "47": "mm:ss.0",
}
_LONGEST_FORMAT = 255  # Excel's own limit.


class Block(NamedTuple):
    """A cell that is repeated over these rows and columns, counted from 0."""

    rows: range
    columns: range
    shown: str


@dataclass
class OdsTable:
    size: tuple[int, int] = (0, 0)
    """The rows and columns up to its last filled cell."""
    numbers: list[Block] = field(default_factory=list)
    """The cells that hold no text: numbers, times and dates."""
    merged: list[tuple[tuple[int, int], tuple[int, int]]] = field(default_factory=list)
    """The first and last cell of each merged range."""


def ods_tables(archive: ZipFile) -> dict[str, OdsTable]:
    tables: dict[str, OdsTable] = {}
    table, row = OdsTable(), 0
    for element in _elements(archive, ODS_CONTENT, "table", "table-row"):
        if _name(element.tag) == "table":
            if tables.setdefault(_attributes(element).get("name", ""), table) is not table:
                raise ValueError("two worksheets have one name")
            table, row = OdsTable(), 0
        else:
            rows = range(row, row := row + _count(element, "number-rows-repeated"))
            _add_ods_row(table, element, rows)
    return tables


def _add_ods_row(table: OdsTable, row: Element, rows: range) -> None:
    column = 0
    for cell in row:
        columns = range(column, column := column + _count(cell, "number-columns-repeated"))
        if kind := _attributes(cell).get("value-type"):
            table.size = rows.stop, max(table.size[1], columns.stop)
            if kind != "string":
                shown = "".join(text for p in cell.iterfind("{*}p") for text in p.itertext())
                table.numbers.append(Block(rows, columns, shown))
            if (height := _count(cell, "number-rows-spanned")) > 1:
                right = columns.start + _count(cell, "number-columns-spanned") - 1
                table.merged.append(((rows.start, columns.start), (rows.start + height - 1, right)))


def xlsx_size(archive: ZipFile, part: str) -> tuple[int, int]:
    """The rows and columns up to the last filled cell. A search is far quicker than a parse."""
    rows = columns = 0
    with archive.open(part) as xml:
        rest = b""
        while chunk := xml.read(2**20):
            whole_tags, _, rest = (rest[-4096:] + chunk).rpartition(b">")
            cells = _FILLED_XLSX_CELL.findall(whole_tags + b">")
            rows = max([rows, *(int(row[:18]) for _, row in cells)])
            names = {letters[:8].decode() for letters, _ in cells}
            columns = max([columns, *map(_column_number, names)])
    return rows, columns


def xlsx_formats(archive: ZipFile, title: str) -> Iterator[tuple[int, int, str]]:
    """The row, column and format code of each number in a worksheet that has one."""
    if not (codes := _format_codes(archive)):
        return
    row = 0
    for element in _elements(archive, _worksheet_part(archive, title), "row"):
        row, column = int(element.get("r", row + 1)), 0
        for cell in element:
            name = _CELL_NAME.fullmatch(cell.get("r", ""))
            row, column = (int(name[2]), _column_number(name[1])) if name else (row, column + 1)
            if cell.get("t", "n") in ("n", "d") and (code := codes.get(cell.get("s", "0"))):
                yield row - 1, column - 1, code


def _format_codes(archive: ZipFile) -> dict[str, str]:
    """By the number of the style. Styles that show a number as it is are left out."""
    if _XLSX_STYLES not in archive.namelist():
        return {}
    codes, styles = dict(_BUILT_IN), []
    for element in _elements(archive, _XLSX_STYLES, "numFmts", "cellXfs"):
        if _name(element.tag) == "numFmts":
            codes |= {f.get("numFmtId", ""): f.get("formatCode", "") for f in element}
        else:
            styles = [style.get("numFmtId", "") for style in element]
    found = {str(number): codes.get(key, "") for number, key in enumerate(styles)}
    return {
        number: code[:_LONGEST_FORMAT]
        for number, code in found.items()
        if code.lower() not in ("", "general", "@")
    }


def _worksheet_part(archive: ZipFile, title: str) -> str:
    sheets = map(_attributes, _elements(archive, XLSX_WORKBOOK, "sheet"))
    links = map(_attributes, _elements(archive, _XLSX_LINKS, "Relationship"))
    key = {sheet["name"]: sheet["id"] for sheet in sheets}[title]
    target = {link["Id"]: link["Target"] for link in links}[key]
    return posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")


def _elements(archive: ZipFile, part: str, *names: str) -> Iterator[Element]:
    """Each element with one of these names, which is emptied once it has been used."""
    depth = 0
    with archive.open(part) as xml:
        for event, element in iterparse(xml, ("start", "end")):
            depth += 1 if event == "start" else -1
            if depth > limits.XML_DEPTH:
                raise ValueError(f"elements are nested past the limit of {limits.XML_DEPTH}")
            if event == "end" and _name(element.tag) in names:
                yield element
                element.clear()


def _name(tag: str) -> str:
    return tag.rpartition("}")[2]


def _attributes(element: Element) -> dict[str, str]:
    return {_name(key): value for key, value in element.items()}


def _count(element: Element, attribute: str) -> int:
    return int(element.get(_ODS_TABLE + attribute, 1))


def _column_number(letters: str) -> int:
    """A is 1, and AA is 27."""
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number
