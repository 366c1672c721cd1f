"""Lists with no header: LJSpeech, Piper and their kin, and plain text."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from tonemill.pipelines.readers.corpora.entry import Entry, Reading, beside
from tonemill.pipelines.readers.delimited import split_line
from tonemill.pipelines.readers.paths import is_audio
from tonemill.pipelines.readers.sheets import read_packed_lines, trimmed
from tonemill.schemas.errors import place
from tonemill.schemas.findings import source as codes

_AUDIO_FOLDERS = ("", "wavs", "wav", "audio")
_SAMPLE = 50
_HAN = re.compile(r"[\u3400-\u9fff]")


def listing_delimiter(name: str, reading: Reading) -> str | None:
    """What separates the cells, if the lines start with the name of a recording."""
    lines = [line for _, line in islice(_lines(name, reading), _SAMPLE)]
    for delimiter in "|\t,; ":
        firsts = [_cells(line, delimiter, 1)[0] for line in lines if delimiter in line]
        found = (is_audio(x) or reading.finder.find(x, *_folders(name)) for x in firsts if x)
        if 2 * len(firsts) > len(lines) and any(found):
            return delimiter
    return None


def listing_entries(name: str, reading: Reading, delimiter: str) -> Iterator[Entry]:
    """`file|text`, or with a speaker before the text, or its normal form or reading after it."""
    sample = [_cells(line, delimiter, 2) for _, line in islice(_lines(name, reading), _SAMPLE)]
    is_strict = delimiter in "|\t"  # The other delimiters may be part of the text.
    may_have_speakers = is_strict or (delimiter != " " and all(len(row) == 3 for row in sample))
    has_speakers = may_have_speakers and _has_speakers(sample)
    for number, line in _lines(name, reading):
        audio, *cells = _cells(line, delimiter, 2 if is_strict or has_speakers else 1)
        entry = Entry(place(name, number)).locate_audio(audio, reading, *_folders(name))
        if has_speakers and cells:
            entry.speaker = cells.pop(0)
        if len(cells) == 2 and _HAN.search(cells[0]) and not _HAN.search(cells[1]):
            entry.romanization = cells.pop()
        entry.text = next(filter(None, reversed(cells)), "")
        if len(cells) == 2:
            entry.extras["original_text"] = cells[0]
        if is_strict and delimiter in entry.text + entry.romanization:
            entry.report(codes.BAD_ROW, "the row has more than three cells. Give the file a header")
        yield entry


def _cells(line: str, delimiter: str, splits: int) -> list[str]:
    """Quotes are text, as LJSpeech has it, except in a CSV."""
    cells = split_line(line, delimiter) if delimiter in ",;" else line.split(delimiter)
    rest = [delimiter.join(cells[splits:])] if len(cells) > splits else []
    return [trimmed(cell) for cell in (*cells[:splits], *rest)]


def text_entries(name: str, reading: Reading) -> Iterator[Entry]:
    """Text alone, an utterance to a line."""
    return (Entry(place(name, number), line) for number, line in _lines(name, reading))


def _lines(name: str, reading: Reading) -> Iterator[tuple[int, str]]:
    lines = read_packed_lines(reading.path(name), name, reading.settings.encoding, lenient=True)
    return ((number, text) for number, line in enumerate(lines, 1) if (text := trimmed(line)))


def _folders(name: str) -> list[str]:
    return [beside(name, folder) for folder in _AUDIO_FOLDERS]


def _has_speakers(rows: Sequence[Sequence[str]]) -> bool:
    """A speaker's name recurs or is a code, and is never the text again."""
    pairs = [(row[1], row[2]) for row in rows if len(row) == 3 and row[2]]
    names = [middle for middle, _ in pairs]
    if not pairs or any(middle == last for middle, last in pairs):
        return False
    codes_only = all(re.fullmatch(r"[\w.-]{1,40}", name, re.ASCII) for name in names)
    return codes_only or 2 * len(set(names)) <= len(names)
