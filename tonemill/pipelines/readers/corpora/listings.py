"""Lists with no header: LJSpeech, Piper and their kin, and plain text."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from tonemill.pipelines.readers.corpora.entry import Entry, Reading, beside
from tonemill.pipelines.readers.paths import is_audio
from tonemill.pipelines.readers.sheets import read_packed_lines, trimmed
from tonemill.schemas.errors import place
from tonemill.schemas.findings import source as codes

_AUDIO_FOLDERS = ("", "wavs", "wav", "audio")
_SAMPLE = 50


def listing_delimiter(name: str, reading: Reading) -> str | None:
    """What separates the cells, if the lines start with the name of a recording."""
    lines = [line for _, line in islice(_lines(name, reading), _SAMPLE)]
    for delimiter in "|\t,; ":
        firsts = [trimmed(line.split(delimiter)[0]) for line in lines if delimiter in line]
        found = (is_audio(x) or reading.finder.find(x, *_folders(name)) for x in firsts if x)
        if 2 * len(firsts) > len(lines) and any(found):
            return delimiter
    return None


def listing_entries(name: str, reading: Reading, delimiter: str) -> Iterator[Entry]:
    """`file|text`, `file|speaker|text` or `file|text|normalized text`. Quotes are text."""
    most = 2 if delimiter in "|\t" else 1  # A comma or a space may be part of the text.

    def rows() -> Iterator[tuple[int, list[str]]]:
        for number, line in _lines(name, reading):
            yield number, [trimmed(cell) for cell in line.split(delimiter, most)]

    has_speakers = _has_speakers([cells for _, cells in islice(rows(), _SAMPLE)])
    for number, (audio, *cells) in rows():
        entry = Entry(place(name, number)).locate_audio(audio, reading, *_folders(name))
        if has_speakers and cells:
            entry.speaker = cells.pop(0)
        entry.text = next(filter(None, reversed(cells)), "")
        if len(cells) == 2:
            entry.extras["original_text"] = cells[0]
        if most == 2 and delimiter in entry.text:
            entry.report(codes.BAD_ROW, "the row has more than three cells. Give the file a header")
        yield entry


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
