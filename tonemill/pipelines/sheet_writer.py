"""Writing sheets that a spreadsheet opens as text, in the right encoding."""

import csv
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TextIO

from tonemill.pipelines.files import atomically

_FORMULA = re.compile(r"'*\s*[=+\-@]")


def as_text(cell: object) -> object:
    """Put an apostrophe before what a spreadsheet would run as a formula."""
    return f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell


def from_text(cell: str) -> str:
    """Undo `as_text`, for a sheet of ours that a user has filled in."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def write_rows(stream: TextIO, rows: Iterable[Sequence[object]], delimiter: str = ",") -> None:
    writer = csv.writer(stream, delimiter=delimiter, lineterminator="\n")
    writer.writerows([as_text(cell) for cell in row] for row in rows)


def write_sheet(path: Path, rows: Iterable[Sequence[object]]) -> None:
    """Write CSV, or TSV if the name says so, with the byte-order mark that Excel needs."""
    delimiter = "," if path.suffix.lower() == ".csv" else "\t"
    with atomically(path) as partial, partial.open("w", encoding="utf-8-sig", newline="") as file:
        write_rows(file, rows, delimiter)
