"""Tell a file's format by its header, whatever the file is called."""

from pathlib import Path

from tonemill.lexicons.language import Language
from tonemill.lexicons.romanized import scan
from tonemill.pipelines.lexicon_import import certification, moe_taigi, word_lists
from tonemill.pipelines.lexicon_import.listings import Format
from tonemill.pipelines.lexicon_sheets import COLUMNS
from tonemill.pipelines.readers.decoding import read_lines
from tonemill.pipelines.readers.sheets import (
    NoHeaderError,
    Record,
    find_columns,
    read_rows,
    read_sheet,
)
from tonemill.schemas.errors import DataError

_PUBLISHED = (*moe_taigi.FORMATS, *word_lists.FORMATS, certification.FORMAT)
_HEADINGS = (
    *(column for known in _PUBLISHED for column in known.columns),
    *(name for own, others in COLUMNS.items() for name in (own, *others)),
)


def read_table(path: Path, language: Language, encoding: str | None) -> tuple[Format, list[Record]]:
    if path.suffix.lower() == ".json":
        text = "\n".join(read_lines(path, encoding))
        return moe_taigi.VARIANTS, moe_taigi.variant_records(text, str(path))
    try:
        sheet = read_sheet(path, dict.fromkeys(_HEADINGS, ()), [_HEADINGS], encoding)
    except NoHeaderError:
        return word_lists.PLAIN, _headless(path, language, encoding)
    for known in _PUBLISHED:
        if set(known.columns) <= set(sheet.columns):
            return known, list(sheet.records)
    places = find_columns(sheet.columns, COLUMNS)
    if not places.keys() >= set(word_lists.PLAIN.columns):
        return word_lists.PLAIN, _headless(path, language, encoding)
    return word_lists.PLAIN, [
        Record(line, {name: fields[sheet.columns[i]] for name, i in places.items()}, surplus)
        for line, fields, surplus in sheet.records
    ]


def _headless(path: Path, language: Language, encoding: str | None) -> list[Record]:
    """Two columns, in either order. A space may part them, as in a Kaldi lexicon."""
    rows = [
        (line, cells if len(cells) > 1 else [*cells[0].split(maxsplit=1), ""])
        for line, cells in read_rows(path, encoding)
        if not cells[0].startswith("#")
    ]
    if not rows:
        raise DataError(f"{path} is empty.")
    first, second = (
        sum(_is_reading(cells[column], language) for _, cells in rows[:200]) for column in (0, 1)
    )
    if not first and not second:
        raise DataError(
            f"{path} is no dictionary that tonemill knows, and neither of its first two columns "
            f"holds {language.name} readings. A plain sheet has the columns `word` and `reading`."
        )
    word, reading = (1, 0) if first > second else (0, 1)
    return [Record(line, {"word": row[word], "reading": row[reading]}, []) for line, row in rows]


def _is_reading(cell: str, language: Language) -> bool:
    pieces = scan(cell, language)
    return bool(pieces) and all(piece.syllable for piece in pieces) and pieces[0].start < 3
