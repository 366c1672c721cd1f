"""Reading a corpus of labelled words: CoNLL-U, JSON Lines, a sheet, or `word/TAG` lines."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, groupby, starmap, zip_longest
from pathlib import Path
from typing import NamedTuple

import msgspec
from msgspec import Struct

from tonemill.annotators.text.sandhi.tones import NEUTRAL
from tonemill.annotators.text.tags import TAGS
from tonemill.pipelines.readers.sheets import NoHeaderError, read_packed_lines, read_sheet
from tonemill.pipelines.text_formats.conllu import EMPTY
from tonemill.schemas.errors import DataError, place

_CONLLU_COLUMNS = 10
_SHEET_SUFFIXES = {".tsv", ".csv", ".xlsx", ".xls", ".ods"}
_SHEET_COLUMNS = {"words": ("word", "tokens"), "pos": ("tags", "tag")}

Lines = Iterable[tuple[int, str]]


class Syllable(Struct, frozen=True):
    reading: str | None = None
    surface: str | None = None
    neutral: bool = False

    @property
    def is_neutral(self) -> bool:
        return self.neutral or (self.surface or "").endswith(NEUTRAL)


class GivenWord(Struct, frozen=True):
    text: str
    pos: str | None = None
    syllables: Sequence[Syllable] | None = None


class Sentence(NamedTuple):
    where: str
    words: list[GivenWord]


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
    numbered = enumerate(read_packed_lines(path, str(path), encoding), 1)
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
            yield Sentence(place(path, number), words)


def _conllu(lines: Lines, path: Path) -> Iterator[Sentence]:
    for filled, block in groupby(lines, lambda line: bool(line[1].strip())):
        if filled:
            rows = list(block)
            words = (_conllu_word(line, place(path, number)) for number, line in rows)
            yield Sentence(place(path, rows[0][0]), list(filter(None, words)))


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
        yield Sentence(place(path, number), [_slashed_word(written) for written in line.split()])


def _slashed_word(written: str) -> GivenWord:
    """A tag has a capital and may hold a slash itself, as `Di/T` does."""
    text, _, tag = written[1:].partition("/")
    looks_tagged = tag in TAGS or (tag[:1].isupper() and tag.isascii() and not written.isascii())
    return GivenWord(written[0] + text, tag) if looks_tagged else GivenWord(written)


def _sheet(path: Path, encoding: str | None) -> Iterator[Sentence]:
    for record in read_sheet(path, _SHEET_COLUMNS, ["words"], encoding).records:
        where = place(path, record.line)
        words, tags = (record.fields.get(column, "").split() for column in _SHEET_COLUMNS)
        if tags and len(tags) != len(words):
            raise DataError(f"{where}: {len(words)} words have {len(tags)} tags. Give one to each.")
        yield Sentence(where, list(starmap(GivenWord, zip_longest(words, tags))))
