"""Splitting lines into cells, where a quote may be a quote or just a character.

The `csv` module lets one unclosed quote swallow every later row. Here a cell counts as quoted
only if it is closed properly, and any other quote is text.
"""

import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from tonemill.pipelines.readers import limits

DELIMITERS = "\t,;|"
_INSIDE_QUOTES = re.compile(r'(?>(?:[^"]++|"")*)')


class Row(NamedTuple):
    line: int
    """Where the row starts, from 1."""
    cells: list[str]


def split_line(line: str, delimiter: str) -> list[str]:
    return _Splitter([], delimiter).cells(line)


def split_rows(lines: Iterable[str], delimiter: str) -> Iterator[Row]:
    splitter = _Splitter(lines, delimiter)
    while (line := splitter.next_line()) is not None:
        number = splitter.number
        yield Row(number, splitter.cells(line))


def likeliest_delimiter(lines: Sequence[str], candidates: str) -> str | None:
    """A tab if most lines have one, else the candidate that splits most of them alike."""
    agreeing = {}
    for delimiter in candidates:
        rows = [row.cells for row in split_rows(lines, delimiter) if "".join(row.cells).strip()]
        widths = Counter(len(cells) for cells in rows if len(cells) > 1)
        if widths and 2 * widths.total() >= len(rows):
            if delimiter == "\t":
                return delimiter
            width, count = widths.most_common(1)[0]
            agreeing[delimiter] = (count / len(rows), width)
    return max(agreeing, key=agreeing.__getitem__, default=None)


class _Splitter:
    def __init__(self, lines: Iterable[str], delimiter: str) -> None:
        self._lines = iter(lines)
        self._ahead: deque[str] = deque()
        self._delimiter = delimiter
        self._opening = re.compile(' *"')
        self._closing = re.compile(f'" *(?={re.escape(delimiter)}|\\Z)')
        self._width = 0  # Of the widest row so far, which is the header as a rule.
        self.number = 0

    def next_line(self) -> str | None:
        self.number += 1
        return self._ahead.popleft() if self._ahead else next(self._lines, None)

    def cells(self, line: str) -> list[str]:
        cells = self._quoted_cells(line) if '"' in line else line.split(self._delimiter)
        self._width = max(self._width, len(cells))
        return cells

    def _quoted_cells(self, line: str) -> list[str]:
        cells, position = [], 0
        while position <= len(line):
            opening = self._opening.match(line, position)
            if opening and (quoted := self._until_closed(line, opening.end())):
                cell, line, end = quoted
            else:
                end = line.find(self._delimiter, position)
                end = len(line) if end < 0 else end
                cell = line[position:end]
            cells.append(cell)
            position = end + 1
        return cells

    def _until_closed(self, first: str, start: int) -> tuple[str, str, int] | None:
        """The cell's text, the line on which it closes and where. None if the quote is stray."""
        pieces, line = [], first
        for borrowed in range(limits.CELL_LINES):
            inside = _INSIDE_QUOTES.match(line, start)
            end = inside.end() if inside else start
            pieces.append(line[start:end])
            if end < len(line):
                closing = self._closing.match(line, end)
                if not closing or (borrowed and self._is_row(first) and self._is_row(line)):
                    return None
                for _ in range(borrowed):
                    self.next_line()
                return "\n".join(pieces).replace('""', '"'), line, closing.end()
            if borrowed == len(self._ahead):
                if (following := next(self._lines, None)) is None:
                    return None
                self._ahead.append(following)
            line, start = self._ahead[borrowed], 0
        return None

    def _is_row(self, line: str) -> bool:
        """Two stray quotes can pair up across lines that are whole rows by themselves."""
        return self._width > 1 and line.count(self._delimiter) + 1 == self._width
