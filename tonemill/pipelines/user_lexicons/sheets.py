"""The sheets that `--lexicon` takes: a row for each reading of a word, or for a respelling."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from pathlib import Path

from tonemill.annotators.text.normalization.characters import HAN, ONLY_HAN
from tonemill.annotators.text.normalization.erhua import possible_suffixes
from tonemill.annotators.text.tags import TAGS
from tonemill.lexicons.dictionaries.dictionary import Sheet
from tonemill.lexicons.dictionaries.entry import Entry, LayerName, Readings
from tonemill.lexicons.language import Language
from tonemill.lexicons.languages import get_language
from tonemill.lexicons.romanized import scan
from tonemill.pipelines.readers.sheets import NoHeaderError, Record, read_rows, read_sheet
from tonemill.pipelines.sheet_writer import write_sheet
from tonemill.pipelines.user_lexicons.rows import (
    CODE_POINT,
    FORMAT,
    Row,
    RowError,
    read_row,
    reading_fault,
)
from tonemill.schemas.errors import DataError, UsageError, place
from tonemill.schemas.words import PUNCTUATION_TAG

COLUMNS = {
    "word": "han hanji text character characters 詞目 詞 漢字 詞彙 造字碼".split(),
    "reading": (
        "romanization pronunciation tailo poj pinyin 音讀 讀音 羅馬字 拼音 台羅 臺羅"
    ).split(),
    "standard": ["unicode", "對應字"],
    "pos": ["tags", "tag"],
    "mandarin": ["gloss", "glosses", "華語"],
    "count": [],
    "source": [],
    "layer": [],
    "lang": ["language"],
    "format": [],
}
TAGS_BY_LOWER_CASE = {tag.lower(): tag for tag in sorted(TAGS - {PUNCTUATION_TAG})}

_SUFFIXES = (".csv", ".tsv", ".txt")
_LAYERS: dict[str, LayerName] = {"": "own", "own": "own", "imported": "imported"}
# As in the dictionaries of forced aligners. A title is no Han word, and has no tone digit.
_SPACED_PAIR = re.compile(rf"([{HAN}]+|[^#\s]+(?=.*[a-z][0-9]))\s+([^{HAN}]*[^\W\d{HAN}][^{HAN}]*)")
_SPACED_PAIR_REVERSED = re.compile(rf"(?=.*(?:[a-z][0-9]|[à-\u036f]))([^#{HAN}]+)\s([{HAN}]+)")


def read_lexicon(
    path: Path,
    lang: str,
    *,
    unnamed_lang: str,
    name: str | None = None,
    encoding: str | None = None,
) -> Sheet:
    """The rows for `lang`. A row that names no language is in `unnamed_lang`."""
    name = name or str(path)
    language = get_language(lang)
    entries: list[Entry] = []
    respellings: dict[str, str] = {}
    for record in read_records(path, name, encoding):
        try:
            row = read_row(record, language, unnamed_lang, name)
            if row and language.family != "phones":
                entries += _entries(row, language, Path(name).name)
        except RowError as error:
            raise DataError(f"{place(name, record.line)}: {error}.") from None
        if row and row.standard:
            respellings[row.word] = row.standard
    return Sheet(entries, respellings)


def read_records(path: Path, name: str, encoding: str | None) -> Iterable[Record]:
    """The rows under the sheet's header, or else its pairs of cells."""
    try:
        sheet = read_sheet(path, COLUMNS, ["word", ("reading", "standard")], encoding, name=name)
    except NoHeaderError:
        return _plain_records(path, name, encoding)
    return sheet.records


def require_sheet_name(path: Path) -> None:
    """For a sheet that is to be written."""
    if path.suffix.lower() not in _SUFFIXES:
        raise UsageError(f"The sheet {path} must end in one of {', '.join(_SUFFIXES)}.")


def write_lexicon(
    path: Path, lang: str, entries: Iterable[Entry], respellings: Mapping[str, str] = {}
) -> None:
    language = get_language(lang)
    rows: list[dict[str, object]] = [
        {
            "word": entry.word,
            "reading": _written(entry, language),
            "pos": " ".join(entry.tags),
            "mandarin": "; ".join(entry.glosses),
            "count": entry.count or "",
            "source": entry.source,
            "layer": entry.layer,
        }
        for entry in entries
    ]
    rows += ({"word": old, "standard": new} for old, new in respellings.items())
    cells = ((row | {"lang": lang, "format": FORMAT}) for row in rows)
    write_sheet(path, [list(COLUMNS), *([row.get(c, "") for c in COLUMNS] for row in cells)])


def _written(entry: Entry, language: Language) -> str:
    """`--` makes the rest of a word neutral, and a space ends that. Mandarin has its tone 5."""
    neutral = () if language.family == "cmn" else entry.neutral
    written = ""
    for index, reading in enumerate(entry.readings):
        if (index in neutral) != (index - 1 in neutral):
            written += "--" if index in neutral else " "
        elif index:
            written += "-" if language.family == "nan" or index in neutral else " "
        written += reading
    return written


def _plain_records(path: Path, name: str, encoding: str | None) -> list[Record]:
    """A word and its reading, in either order; or a word and its standard spelling."""
    rows = read_rows(path, encoding, name=name)
    pairs = {line: pair for line, cells in rows if (pair := _pair(cells))}
    if not pairs:
        raise DataError(
            f"{name} has no word with a reading. Give two columns, or a header that names `word` "
            "and `reading`."
        )
    # A row without Han characters, such as a foreign word's, is in the order of the others.
    plain = (pair for pair in pairs.values() if not CODE_POINT.fullmatch(pair[0]))
    reading_first = sum(_is_han(b) - _is_han(a) for a, b in plain) > 0
    records = []
    for line, (first, second) in pairs.items():
        if _is_han(first) or (CODE_POINT.fullmatch(first) and not reading_first):
            fields = {"word": first, "standard" if _is_han(second) else "reading": second}
        elif _is_han(second) or reading_first:
            fields = {"word": second, "reading": first}
        else:
            fields = {"word": first, "reading": second}
        records.append(Record(line, fields, []))
    return records


def _is_han(cell: str) -> bool:
    """A code point counts only with its prefix, since `ed21` is also a Hakka syllable."""
    code = CODE_POINT.fullmatch(cell)
    return bool(ONLY_HAN.search(cell) or (code and code[1]))


def _pair(cells: Sequence[str]) -> tuple[str, str] | None:
    """The first two cells. None for a comment, a title, or a word that has no reading yet."""
    if len(cells) == 1:
        spaced = _SPACED_PAIR.fullmatch(cells[0]) or _SPACED_PAIR_REVERSED.fullmatch(cells[0])
        return (spaced[1].strip(), spaced[2]) if spaced else None
    filled = [cell for cell in cells if cell]
    return (filled[0], filled[1]) if len(filled) > 1 and not filled[0].startswith("#") else None


def _entries(row: Row, language: Language, file: str) -> Iterator[Entry]:
    for written in row.readings:
        layer = _LAYERS.get(row.layer.lower())
        if layer is None:
            raise RowError(f"the layer {row.layer!r} is neither `own` nor `imported`")
        readings, neutral = _syllables(written, language)
        _require_pairs(row.word, readings, language)
        source, tags = row.source or file, tuple(map(_tag, row.tags))
        yield Entry(row.word, readings, source, layer, row.uses, tags, row.glosses, neutral)


def _tag(written: str) -> str:
    if written.lower() not in TAGS_BY_LOWER_CASE:
        choices = ", ".join(TAGS_BY_LOWER_CASE.values())
        raise RowError(f"{written!r} is no tag. Choose from: {choices}")
    return TAGS_BY_LOWER_CASE[written.lower()]


def _syllables(written: str, language: Language) -> tuple[Readings, tuple[int, ...]]:
    """The readings, and the indices of the neutral ones."""
    as_in_tables = tuple(re.split("[- ]", written))  # As in the large sheets of an import.
    if language.family != "cmn" and all(_is_legal(r, language) for r in as_in_tables):
        return as_in_tables, ()
    pieces = scan(written, language)
    if fault := reading_fault(written, pieces, language, punctuated=True):
        raise RowError(fault)
    readings = tuple(str(piece.syllable) for piece in pieces)
    in_tone_5 = [language.family == "cmn" and reading.endswith("5") for reading in readings]
    return readings, tuple(i for i, piece in enumerate(pieces) if piece.neutral or in_tone_5[i])


@cache
def _is_legal(reading: str, language: Language) -> bool:
    return bool(reading) and language.is_legal(reading)


def _require_pairs(word: str, readings: Readings, language: Language) -> None:
    suffixes = possible_suffixes(word, language.code)
    if ONLY_HAN.fullmatch(word) and not len(word) - suffixes <= len(readings) <= len(word):
        raise RowError(
            f"{word} and its reading {' '.join(readings)} differ in length: {len(word)} and "
            f"{len(readings)}. Give one syllable for each character"
        )
