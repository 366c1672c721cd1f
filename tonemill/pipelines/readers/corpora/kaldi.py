"""A Kaldi data folder: `wav.scp`, `text`, and perhaps `segments` and `utt2spk`."""

from collections.abc import Iterator

from tonemill.pipelines.readers.corpora.entry import Entry, Reading, beside
from tonemill.pipelines.seen import Seen
from tonemill.schemas.errors import place
from tonemill.schemas.findings import source as codes

FILES = ("wav.scp", "text", "segments", "utt2spk")
# Paths start from where the recipe ran, which is usually two folders up from data/train.
_BASES = ("", "..", "../..", "../../..")


def kaldi_entries(scp: str, reading: Reading) -> Iterator[Entry]:
    def lines(file: str) -> Iterator[tuple[str, str, str]]:
        return _keyed_lines(beside(scp, file), reading)

    def index(file: str) -> Seen:
        values = Seen()
        for _, key, value in lines(file):
            values.earlier(key, value)
        return values

    recordings, segments, speakers, languages = map(
        index, ("wav.scp", "segments", "utt2spk", "utt2lang")
    )
    is_segmented = reading.path(beside(scp, "segments")).is_file()
    bases = [beside(scp, base) for base in _BASES]

    def entry_for(where: str, key: str, text: str) -> Entry:
        entry = Entry(where, text, key)
        entry.speaker, entry.lang = speakers.get(key) or "", languages.get(key) or ""
        recording = _segment(entry, segments.get(key)) if is_segmented else key
        if recording is None:
            return entry
        if (audio := recordings.get(recording)) is None:
            return entry.report(codes.MISSING_AUDIO, f"{scp} does not list {recording}")
        return entry.locate_audio(audio, reading, *bases)

    transcribed = Seen()
    for where, key, text in lines("text"):
        transcribed.earlier(key)
        yield entry_for(where, key, text)
    for where, key, _ in lines("segments" if is_segmented else "wav.scp"):
        if transcribed.get(key) is None:
            cause = f"{beside(scp, 'text')} does not list {key}"
            yield entry_for(where, key, "").report(codes.MISSING_TRANSCRIPT, cause)


def _segment(entry: Entry, line: str | None) -> str | None:
    """Give the entry its times, and return its recording's key."""
    cells = (line or "").split()
    if len(cells) not in (3, 4):
        cause = f"`segments` needs a line `{entry.id} RECORDING START END`"
        entry.report(codes.BAD_ROW, cause)
        return None
    entry.start = entry.seconds("start in `segments`", cells[1])
    if cells[2] not in ("-1", "-1.0"):  # Kaldi's way to say "to the end".
        entry.end = entry.seconds("end in `segments`", cells[2])
    return cells[0]


def _keyed_lines(name: str, reading: Reading) -> Iterator[tuple[str, str, str]]:
    if reading.path(name).is_file():
        for number, line in reading.lines(name):
            key, *rest = line.split(maxsplit=1)
            yield place(name, number), key, "".join(rest)
