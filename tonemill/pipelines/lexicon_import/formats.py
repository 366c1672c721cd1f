"""Tell a file's format by its header, whatever the file is called."""

from contextlib import suppress
from pathlib import Path

from tonemill.lexicons.language import Language
from tonemill.lexicons.romanized import scan
from tonemill.pipelines.lexicon_import import certification, moe_taigi, word_lists
from tonemill.pipelines.lexicon_import.listings import Format
from tonemill.pipelines.readers.decoding import read_lines
from tonemill.pipelines.readers.sheets import NoHeaderError, Record, read_sheet
from tonemill.pipelines.user_lexicons.sheets import read_records
from tonemill.schemas.errors import DataError

_PUBLISHED = (*moe_taigi.FORMATS, *word_lists.FORMATS, certification.FORMAT)
_HEADINGS = tuple(column for known in _PUBLISHED for column in known.columns)


def read_table(path: Path, language: Language, encoding: str | None) -> tuple[Format, list[Record]]:
    """A file that is none of the published dictionaries is read as a lexicon sheet."""
    if path.suffix.lower() == ".json":
        text = "\n".join(read_lines(path, encoding))
        return moe_taigi.VARIANTS, moe_taigi.variant_records(text, str(path))
    with suppress(NoHeaderError):
        sheet = read_sheet(path, dict.fromkeys(_HEADINGS, ()), [_HEADINGS], encoding)
        for known in _PUBLISHED:
            if set(known.columns) <= set(sheet.columns):
                return known, list(sheet.records)
    records = list(read_records(path, str(path), encoding))
    if not any(_is_usable(record, language) for record in records):
        raise DataError(
            f"{path} is no dictionary that tonemill knows, and no sheet of {language.name} "
            "readings. A plain sheet has the columns `word` and `reading`."
        )
    return word_lists.PLAIN, records


def _is_usable(record: Record, language: Language) -> bool:
    pieces = scan(record.fields.get("reading", ""), language)
    return bool(record.fields.get("standard")) or any(piece.syllable for piece in pieces)
