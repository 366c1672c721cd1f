"""Lists with no header: LJSpeech, Piper and their kin, and plain text."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from tonemill.pipelines.readers.corpora.entry import Entry, Reading, beside
from tonemill.pipelines.readers.delimited import split_line
from tonemill.pipelines.readers.paths import is_audio
from tonemill.pipelines.readers.sheets import trimmed
from tonemill.schemas.errors import place
from tonemill.schemas.findings import source as codes

_AUDIO_FOLDERS = ("", "wavs", "wav", "audio")
_SAMPLE = 50
_HAN = re.compile(r"[\u3400-\u9fff]")


def listing_delimiter(name: str, reading: Reading) -> str | None:
    """What separates the cells, if the lines start with the name of a recording."""
    lines = [line for _, line in islice(reading.lines(name), _SAMPLE)]
    for delimiter in "|\t,; ":
        rows = [(line, row) for line in lines if (row := _cells(line, delimiter, 1))]
        firsts = [row[0] for line, row in rows if delimiter in line]
        found = (is_audio(x) or reading.finder.find(x, *_folders(name)) for x in firsts if x)
        if 2 * len(firsts) > len(rows) and any(found):
            return delimiter
    return None


def listing_entries(name: str, reading: Reading, delimiter: str) -> Iterator[Entry]:
    """`file|text`, or with a speaker before the text, or its normal form or reading after it."""
    sample = [_cells(line, delimiter, 2) for _, line in islice(reading.lines(name), _SAMPLE)]
    is_strict = delimiter in "|\t"  # The other delimiters may be part of the text.
    has_third = is_strict or (delimiter != " " and _has_third_column(sample))
    has_speakers = has_third and _has_speakers(sample)
    for number, line in reading.lines(name):
        if not (row := _cells(line, delimiter, 2 if has_third else 1)):
            continue
        audio, *cells = row
        entry = Entry(place(name, number)).locate_audio(audio, reading, *_folders(name))
        if has_speakers and cells:
            entry.speaker = cells.pop(0)
        if len(cells) == 2 and _is_reading_of(*cells):
            entry.romanization = cells.pop()
        entry.text = cells[-1] if cells else ""
        if len(cells) == 2:
            entry.extras["original_text"] = cells[0]
        if is_strict and len(_cells(line, delimiter, 3)) > 3:
            entry.report(codes.BAD_ROW, "the row has more than three cells. Give the file a header")
        yield entry


def _cells(line: str, delimiter: str, splits: int) -> list[str]:
    """Without the empty cells at the end. The last holds all that is left after `splits`."""
    # LJSpeech's quotes are text. Those of a spreadsheet and of Piper are quoting.
    is_quoted = delimiter in ",;" or line.startswith('"') or '""' in line
    cells = split_line(line, delimiter) if is_quoted else line.split(delimiter)
    while cells and not trimmed(cells[-1]):
        cells.pop()
    rest = [delimiter.join(cells[splits:])] if len(cells) > splits else []
    return [trimmed(cell) for cell in (*cells[:splits], *rest)]


def text_entries(name: str, reading: Reading) -> Iterator[Entry]:
    """Text alone, an utterance to a line."""
    return (Entry(place(name, number), line) for number, line in reading.lines(name))


def _folders(name: str) -> list[str]:
    return [beside(name, folder) for folder in _AUDIO_FOLDERS]


def _has_third_column(rows: Sequence[Sequence[str]]) -> bool:
    """A comma parts two columns, and not two clauses, after a speaker or before the text again."""
    rows = [row for row in rows if row]
    if any(len(row) != 3 for row in rows):
        return False
    again = sum(_is_text_again(text, other) for _, text, other in rows)
    return 2 * again > len(rows) or _has_speakers(rows)


def _is_reading_of(text: str, other: str) -> bool:
    return bool(_HAN.search(text)) and not _HAN.search(other)


def _is_text_again(text: str, other: str) -> bool:
    """The same, with its numbers written out, or romanized. A clause that echoes is none."""
    if _is_reading_of(text, other):
        return not other.isupper()
    has_number = any(character.isdigit() for character in text)
    return text == other or (has_number and 2 * len(set(text) & set(other)) > len(set(text)))


def _has_speakers(rows: Sequence[Sequence[str]]) -> bool:
    """A speaker's name recurs or is a code, and is never the text again."""
    pairs = [(row[1], row[2]) for row in rows if len(row) == 3]
    names = [middle for middle, _ in pairs]
    if not pairs or any(middle == last for middle, last in pairs):
        return False
    codes_only = all(re.fullmatch(r"[\w.-]{1,40}", name, re.ASCII) for name in names)
    return codes_only or 2 * len(set(names)) <= len(names)
