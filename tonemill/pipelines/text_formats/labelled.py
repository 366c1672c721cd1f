"""Reading a corpus of labelled words: CoNLL-U, JSON Lines, a sheet, or `word/TAG` lines."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, groupby, zip_longest
from pathlib import Path

import msgspec
from msgspec import Struct

from tonemill.annotators.text.letters import in_letters
from tonemill.annotators.text.tags import TAGS
from tonemill.lexicons.syllable import NEUTRAL_TONE
from tonemill.pipelines.readers.decoding import read_lines
from tonemill.pipelines.readers.sheets import NoHeaderError, read_sheet
from tonemill.pipelines.text_formats.conllu import EMPTY
from tonemill.schemas.errors import DataError, place

_CONLLU_COLUMNS = 10
_SHEET_SUFFIXES = {".tsv", ".csv", ".xlsx", ".xls", ".ods"}
_SHEET_COLUMNS = {"words": ("word", "tokens"), "pos": ("tags", "tag")}
_SLASHED = re.compile(r"(?P<text>.+?)/(?P<tag>[A-Za-z][A-Za-z0-9_/]*)")
"""A tag may hold a slash itself, as `Di/T` does."""

Lines = Iterable[tuple[int, str]]


class Syllable(Struct, frozen=True):
    reading: str | None = None
    surface: str | None = None
    neutral: bool = False

    @property
    def is_neutral(self) -> bool:
        return self.neutral or (self.surface or "").endswith(NEUTRAL_TONE)


class GivenWord(Struct, frozen=True):
    text: str
    pos: str | None = None
    syllables: Sequence[Syllable] | None = None


Sentence = list[tuple[GivenWord, str]]
"""Each word with its file and line."""


class _JsonLine(Struct, frozen=True):
    words: list[GivenWord]


def read_labelled(path: Path, encoding: str | None = None) -> Iterator[Sentence]:
    """A sheet is known by its name and header, and the other formats by their first line."""
    if _SHEET_SUFFIXES.intersection(suffix.lower() for suffix in path.suffixes):
        try:
            yield from _sheet(path, encoding)
            return
        except NoHeaderError:
            if path.suffix.lower() != ".tsv":
                raise
    numbered = enumerate(read_lines(path, encoding), 1)
    lines = ((number, line) for number, line in numbered if not line.startswith("#"))
    for first in lines:
        if text := first[1].strip():
            tabular = text.partition("\t")[0].isdecimal() and "\t" in text
            read = _json_lines if text.startswith("{") else _conllu if tabular else _slashed
            yield from read(chain([first], lines), path)
            return


def _json_lines(lines: Lines, path: Path) -> Iterator[Sentence]:
    for number, line in lines:
        if line.strip():
            try:
                words = msgspec.json.decode(line, type=_JsonLine).words
            except ValueError as error:
                raise DataError(
                    f"{place(path, number)}: {error}. "
                    "Each line must be as `tonemill text --format jsonl` writes it."
                ) from None
            yield [(word, place(path, number)) for word in words]


def _conllu(lines: Lines, path: Path) -> Iterator[Sentence]:
    for filled, block in groupby(lines, lambda line: bool(line[1].strip())):
        if filled:
            rows = ((line, place(path, number)) for number, line in block)
            yield [(word, where) for line, where in rows if (word := _conllu_word(line, where))]


def _conllu_word(line: str, where: str) -> GivenWord | None:
    cells = [cell.strip() for cell in line.strip().split("\t")]
    if len(cells) != _CONLLU_COLUMNS:
        raise DataError(f"{where}: CoNLL-U has 10 columns between tabs, and this has {len(cells)}.")
    if not cells[0].isdecimal():  # A range of words, or an empty node.
        return None
    misc = dict(field.partition("=")[::2] for field in cells[9].split("|"))
    readings = misc["Reading"].split("-") if "Reading" in misc else []
    surfaces = [*misc.get("Surface", "").split("-"), *[""] * len(readings)]
    syllables = [
        Syllable(None if r == EMPTY else r, s) for r, s in zip(readings, surfaces, strict=False)
    ]
    return GivenWord(cells[1], None if cells[4] == EMPTY else cells[4], syllables)


def _slashed(lines: Lines, path: Path) -> Iterator[Sentence]:
    for number, line in lines:
        yield [(word, place(path, number)) for word in _slashed_words(line.split())]


def _slashed_words(written: list[str]) -> list[GivenWord]:
    """In a line without tags, a slash between letters is text, as in `km/h`."""
    matches = [_SLASHED.fullmatch(word) for word in written]
    tagged = any(m["tag"] in TAGS or not in_letters(m["text"]) for m in matches if m)
    return [
        GivenWord(match["text"], match["tag"]) if match and tagged else GivenWord(word)
        for word, match in zip(written, matches, strict=True)
    ]


def _sheet(path: Path, encoding: str | None) -> Iterator[Sentence]:
    for record in read_sheet(path, _SHEET_COLUMNS, ["words"], encoding).records:
        where = place(path, record.line)
        words, tags = (record.fields.get(column, "").split() for column in _SHEET_COLUMNS)
        if tags and len(tags) != len(words):
            raise DataError(f"{where}: {len(words)} words have {len(tags)} tags. Give one to each.")
        yield [(GivenWord(word, tag), where) for word, tag in zip_longest(words, tags)]
