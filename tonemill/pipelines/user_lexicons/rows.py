"""The cells of one row of a lexicon sheet, read alike by `--lexicon` and `lexicon import`."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from tonemill.annotators.text.normalization.characters import HAN, cleaned
from tonemill.lexicons.dictionaries.variants import variants_of
from tonemill.lexicons.language import Language
from tonemill.lexicons.languages import LANGUAGES, find_language
from tonemill.lexicons.romanized import Spelled, diagnose
from tonemill.lexicons.spelling.tokens import HYPHENS
from tonemill.pipelines.readers.sheets import Record
from tonemill.pipelines.sheet_writer import from_text
from tonemill.schemas.errors import require_format

FORMAT = 1

# Without its prefix only a private-use code is one, since `face` is a word.
CODE_POINT = re.compile(
    r"(?:U\+|0x)((?!0*D[89A-F]..$)(?:10|0?[0-9A-F])?[0-9A-F]{4})|((?:E[0-9A-F]|F[0-8])[0-9A-F]{2})",
    re.IGNORECASE,
)
_SPACE_BESIDE_HAN = re.compile(f"(?<=[{HAN}]) | (?=[{HAN}])")
_BETWEEN_SYLLABLES = re.compile(f"[\\s\u200b'’=·_{HYPHENS}]*")


class RowError(Exception):
    """What is wrong with a row, without its place."""


class Row(NamedTuple):
    word: str
    """As normalization will write it."""
    readings: list[str]
    """The alternatives, as they were typed."""
    standard: str
    tags: list[str]
    glosses: tuple[str, ...]
    uses: int
    source: str
    layer: str


def read_row(record: Record, language: Language, unnamed_lang: str, file: str) -> Row | None:
    """None for a row of another language. A row that names none is in `unnamed_lang`."""
    cells = {column: from_text(cell) for column, cell in record.fields.items() if cell}
    require_format(_whole_number(cells, "format"), FORMAT, file)
    if record.surplus:
        raise RowError("the row has more cells than the header")
    if not _is_for(cells.get("lang", unnamed_lang), language):
        return None
    private_use = variants_of(language.code).private_use
    standard = _spelling(cells.get("standard", ""), private_use)
    word = _spelling(cells.get("word", ""), {} if standard else private_use)
    readings = parts(cells.get("reading", ""), "/／|;；,，、\n")
    if (readings or standard) and not word:
        raise RowError("the word is missing")
    return Row(
        word,
        readings,
        standard,
        parts(cells.get("pos", ""), r"\s,;、"),
        tuple(parts(cells.get("mandarin", ""), ";；、")),
        _whole_number(cells, "count"),
        cells.get("source", ""),
        cells.get("layer", ""),
    )


def parts(cell: str, separators: str = "/") -> list[str]:
    return [part.strip() for part in re.split(f"[{separators}]", cell) if part.strip()]


def reading_fault(
    reading: str, pieces: Sequence[Spelled], language: Language, *, punctuated: bool = False
) -> str | None:
    """Why a reading, scanned into these pieces, is more or less than syllables.

    A person's own reading may be `punctuated`. In a dictionary, marks set off notes.
    """
    strangers = [reading[piece.start : piece.end] for piece in pieces if not piece.syllable]
    for typed in strangers:
        if fault := diagnose(typed, language):
            return (
                f"{typed!r} is no {language.code} syllable: {fault.reason}. "
                f"The nearest legal syllable is {str(fault.nearest)!r}"
            )
    if strangers:
        return f"{strangers[0]!r} is no {language.code} syllable"
    if not pieces:
        return f"the reading {reading!r} is no romanization"
    rest = outside_syllables(reading, pieces).strip(".")
    if punctuated:
        rest = "".join(filter(str.isalnum, rest))
    return f"{rest!r} is no part of a syllable" if rest else None


def outside_syllables(text: str, pieces: Sequence[Spelled]) -> str:
    """What is left without the pieces, and without the marks that part them."""
    starts, ends = [p.start for p in pieces] + [len(text)], [0] + [p.end for p in pieces]
    gaps = (text[end:start] for end, start in zip(ends, starts, strict=True))
    return _BETWEEN_SYLLABLES.sub("", "".join(gaps))


def _is_for(name: str, language: Language) -> bool:
    """The Taigi accents share their words. Hakka dialects differ in every tone."""
    named = find_language(name)
    if named is None and name.lower() != language.family:
        raise RowError(f"{name!r} is no language. Choose from: {', '.join(LANGUAGES)}")
    return named is None or named is language or named.family == language.family == "nan"


def _spelling(written: str, private_use: Mapping[str, str]) -> str:
    if "\n" in written:
        raise RowError(f"{written!r} has a line break")
    if code := CODE_POINT.fullmatch(written):
        written = chr(int(code[1] or code[2], 16))
    plain = " ".join(unicodedata.normalize("NFC", cleaned(written, private_use).text).split())
    return _SPACE_BESIDE_HAN.sub("", plain)


def _whole_number(cells: Mapping[str, str], column: str) -> int:
    """As a spreadsheet may have saved it: 1,200 or 1200.0 or 1.2E+03."""
    written = unicodedata.normalize("NFKC", cells.get(column, "0")).upper()
    digits = written if "E" in written else re.sub(r"[ ,.'](?=\d{3})", "", written)
    if not re.fullmatch(r"[0-9]{1,15}([.,]0+)?|[0-9]([.,][0-9]+)?E\+?0?[0-9]", digits):
        raise RowError(f"the {column} {cells[column]!r} is no whole number")
    return round(float(digits.replace(",", ".")))
