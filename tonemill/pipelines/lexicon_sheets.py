"""The sheets that `--lexicon` takes: a row for each reading of a word, or for a respelling."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from pathlib import Path

from tonemill.annotators.text.normalization.characters import HAN, ONLY_HAN, cleaned
from tonemill.annotators.text.normalization.erhua import possible_suffixes
from tonemill.annotators.text.tags import TAGS
from tonemill.lexicons.dictionaries.dictionary import Sheet
from tonemill.lexicons.dictionaries.entry import Entry, LayerName, Readings
from tonemill.lexicons.dictionaries.variants import variants_of
from tonemill.lexicons.language import Language
from tonemill.lexicons.languages import LANGUAGES, get_language
from tonemill.lexicons.romanized import diagnose, scan
from tonemill.pipelines.readers.sheets import NoHeaderError, Record, read_rows, read_sheet
from tonemill.pipelines.sheet_writer import from_text, write_sheet
from tonemill.schemas.errors import DataError, UsageError, place, require_format
from tonemill.schemas.words import PUNCTUATION_TAG

FORMAT = 1
COLUMNS = {
    "word": (
        "han",
        "hanji",
        "text",
        "character",
        "characters",
        "詞目",
        "詞",
        "漢字",
        "詞彙",
        "造字碼",
    ),
    "reading": (
        *("romanization", "pronunciation", "tailo", "poj", "pinyin"),
        *("音讀", "讀音", "羅馬字", "拼音", "台羅", "臺羅"),
    ),
    "standard": ("unicode", "對應字"),
    "pos": ("tags", "tag"),
    "mandarin": ("gloss", "glosses", "華語"),
    "count": (),
    "source": (),
    "layer": (),
    "lang": ("language",),
    "format": (),
}

_SUFFIXES = (".csv", ".tsv", ".txt")
_LAYERS: dict[str, LayerName] = {"": "own", "own": "own", "imported": "imported"}
_TAGS = {tag.lower(): tag for tag in sorted(TAGS - {PUNCTUATION_TAG})}
_CODE_POINT = re.compile(r"(?:U\+|0x)([0-9A-F]{4,6})|([EF][0-9A-F]{3})", re.IGNORECASE)
# As in the dictionaries of forced aligners. A title is no Han word, and has no tone digit.
_SPACED_PAIR = re.compile(rf"([{HAN}]+|[^#\s]+(?=.*[a-z][0-9]))\s+([^{HAN}]*[^\W\d{HAN}][^{HAN}]*)")
_ALTERNATIVES = re.compile("[/／|;；,，、]")
_LIST_ITEMS = re.compile("[;；、]")


class _RowError(Exception):
    """What is wrong with a row, without its place."""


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
    for line, cells, surplus in _records(path, name, encoding):
        row = {column: from_text(cell) for column, cell in cells.items() if cell}
        try:
            require_format(_whole_number(row, "format"), FORMAT, name)
            if surplus:
                raise _RowError("the row has more cells than the header")
            if not _is_for(row.get("lang", unnamed_lang), language):
                continue
            if "standard" in row:
                respellings[_word(row, language)] = _spelling(row["standard"], language)
            entries += _entries(row, language, Path(name).name)
        except _RowError as error:
            raise DataError(f"{place(name, line)}: {error}.") from None
    return Sheet(entries, respellings)


def require_sheet_name(path: Path) -> None:
    """For a sheet that is to be written."""
    if path.suffix.lower() not in _SUFFIXES:
        raise UsageError(f"The sheet {path} must end in one of {', '.join(_SUFFIXES)}.")


def write_lexicon(
    path: Path, lang: str, entries: Iterable[Entry], respellings: Mapping[str, str] = {}
) -> None:
    joiner = "-" if get_language(lang).family == "nan" else " "
    rows: list[dict[str, object]] = [
        {
            "word": entry.word,
            "reading": _written(entry, joiner),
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


def _written(entry: Entry, joiner: str) -> str:
    """`--` makes the rest of a word neutral, and a space ends that."""
    written = ""
    for index, reading in enumerate(entry.readings):
        neutral, after_neutral = index in entry.neutral, index - 1 in entry.neutral
        if joiner == "-" and neutral != after_neutral:
            written += "--" if neutral else " "
        elif index:
            written += joiner
        written += reading
    return written


def _records(path: Path, name: str, encoding: str | None) -> Iterator[Record]:
    try:
        return read_sheet(
            path, COLUMNS, ["word", ("reading", "standard")], encoding, name=name
        ).records
    except NoHeaderError:
        return _plain_records(path, name, encoding)


def _plain_records(path: Path, name: str, encoding: str | None) -> Iterator[Record]:
    """A word and its reading, in either order; or a word and its standard spelling."""
    pairs = ((line, _pair(cells)) for line, cells in read_rows(path, encoding, name=name))
    found = False
    for line, (word, other) in ((line, pair) for line, pair in pairs if pair):
        found = True
        if not ONLY_HAN.search(other):
            yield Record(line, {"word": word, "reading": other}, [])
        elif ONLY_HAN.search(word) or _CODE_POINT.fullmatch(word):
            yield Record(line, {"word": word, "standard": other}, [])
        else:
            yield Record(line, {"word": other, "reading": word}, [])
    if not found:
        raise DataError(
            f"{name} has no word with a reading. Give two columns, or a header that names `word` "
            "and `reading`."
        )


def _pair(cells: Sequence[str]) -> tuple[str, str] | None:
    """The first two cells. None for a comment, a title, or a word that has no reading yet."""
    filled = [cell for cell in cells if cell]
    if len(cells) == 1 and (spaced := _SPACED_PAIR.fullmatch(cells[0])):
        return spaced[1], spaced[2]
    return (filled[0], filled[1]) if len(filled) > 1 and not filled[0].startswith("#") else None


def _is_for(code: str, language: Language) -> bool:
    """The Taigi accents share their words. Hakka dialects differ in every tone."""
    named = LANGUAGES.get(code.lower())
    if named is None:
        raise _RowError(f"{code!r} is no language. Choose from: {', '.join(LANGUAGES)}")
    return named is language or named.family == language.family == "nan"


def _entries(row: Mapping[str, str], language: Language, file: str) -> Iterator[Entry]:
    """None for a row whose reading is not filled in yet."""
    if "reading" not in row or language.family == "phones":
        return
    word = _word(row, language)
    layer = _LAYERS.get(row.get("layer", "").lower())
    if layer is None:
        raise _RowError(f"the layer {row['layer']!r} is neither `own` nor `imported`")
    for written in filter(str.strip, _ALTERNATIVES.split(row["reading"])):
        readings, neutral = _syllables(written.strip(), language)
        _require_pairs(word, readings, language)
        yield Entry(
            word,
            readings,
            row.get("source", file),
            layer,
            _whole_number(row, "count"),
            _tags(row.get("pos", "")),
            tuple(filter(None, map(str.strip, _LIST_ITEMS.split(row.get("mandarin", ""))))),
            neutral,
        )


def _tags(written: str) -> tuple[str, ...]:
    tags = re.findall(r"[^\s,;、]+", written)
    for tag in (tag for tag in tags if tag.lower() not in _TAGS):
        raise _RowError(f"{tag!r} is no tag. Choose from: {', '.join(_TAGS.values())}")
    return tuple(_TAGS[tag.lower()] for tag in tags)


def _word(row: Mapping[str, str], language: Language) -> str:
    if "word" not in row:
        raise _RowError("the word is missing")
    return _spelling(row["word"], language) if "standard" not in row else _plain(row["word"], {})


def _spelling(written: str, language: Language) -> str:
    return _plain(written, variants_of(language.code).private_use)


def _plain(written: str, private_use: Mapping[str, str]) -> str:
    """The word as normalization will write it."""
    if (match := _CODE_POINT.fullmatch(written)) and int(match[1] or match[2], 16) < 0x110000:
        written = chr(int(match[1] or match[2], 16))
    plain = "".join(unicodedata.normalize("NFC", cleaned(written, private_use).text).split())
    if not plain:
        raise _RowError("the word is missing")
    return plain


def _syllables(written: str, language: Language) -> tuple[Readings, tuple[int, ...]]:
    """The readings, and the indices of the neutral ones."""
    as_in_tables = tuple(re.split("[- ]", written))
    if language.family != "cmn" and all(_is_legal(r, language) for r in as_in_tables):
        return as_in_tables, ()
    pieces = scan(written, language)
    for typed in (written[piece.start : piece.end] for piece in pieces if not piece.syllable):
        fault = diagnose(typed, language)
        why = f": {fault.reason}. The nearest is {str(fault.nearest)!r}" if fault else ""
        raise _RowError(f"{typed!r} is no {language.code} syllable{why}")
    if not pieces or ONLY_HAN.search(written):
        raise _RowError(f"the reading {written!r} is no romanization")
    readings = tuple(str(piece.syllable) for piece in pieces)
    is_light = [language.family == "cmn" and reading.endswith("5") for reading in readings]
    return readings, tuple(i for i, piece in enumerate(pieces) if piece.neutral or is_light[i])


@cache
def _is_legal(reading: str, language: Language) -> bool:
    return bool(reading) and language.is_legal(reading)


def _require_pairs(word: str, readings: Readings, language: Language) -> None:
    suffixes = possible_suffixes(word, language.code)
    if ONLY_HAN.fullmatch(word) and not len(word) - suffixes <= len(readings) <= len(word):
        raise _RowError(
            f"{word} and its reading {' '.join(readings)} differ in length: {len(word)} and "
            f"{len(readings)}. Give one syllable for each character"
        )


def _whole_number(row: Mapping[str, str], column: str) -> int:
    """As a spreadsheet may have saved it: 1,200 or 1200.0 or 1.2E+03."""
    written = unicodedata.normalize("NFKC", row.get(column, "0")).upper()
    digits = written if "E" in written else re.sub(r"[ ,.'](?=\d{3})", "", written)
    if not re.fullmatch(r"[0-9]{1,15}([.,]0+)?|[0-9]([.,][0-9]+)?E\+?0?[0-9]", digits):
        raise _RowError(f"the {column} {row[column]!r} is no whole number")
    return round(float(digits.replace(",", ".")))
