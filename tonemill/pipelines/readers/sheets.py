"""Rows of text cells from a sheet, whatever it is a sheet of."""

import csv
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from tonemill.pipelines.readers.decoding import read_lines


class Row(NamedTuple):
    line: int
    cells: list[str]


def read_rows(path: Path, encoding: str | None = None) -> Iterator[Row]:
    """Every row that is not empty, the header included, with its cells trimmed."""
    lines = read_lines(path, encoding)
    if path.suffix.lower() == ".csv":
        reader = csv.reader(f"{line}\n" for line in lines)
    else:
        reader = csv.reader(lines, delimiter="\t", quoting=csv.QUOTE_NONE)
    for cells in reader:
        if any(trimmed := [cell.strip() for cell in cells]):
            yield Row(reader.line_num, trimmed)
