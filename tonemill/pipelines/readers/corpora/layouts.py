"""Telling what kind of source this is, from its names and its first lines."""

from collections.abc import Iterator
from pathlib import Path

from tonemill.pipelines.readers.corpora import common_voice, folders, kaldi, listings, manifest
from tonemill.pipelines.readers.corpora.entry import Entry, Reading, beside, inside
from tonemill.pipelines.readers.corpora.paired import PLAIN_SUFFIXES, TIMED_SUFFIXES, suffix_of
from tonemill.pipelines.readers.corpora.tree import SPLIT_FOLDERS
from tonemill.pipelines.readers.paths import is_audio
from tonemill.pipelines.readers.sheets import NoHeaderError, is_workbook
from tonemill.schemas.errors import DataError

_JSON_SUFFIXES = (".jsonl", ".ndjson", ".json")
_INDEXES = (
    "wav.scp",
    *(
        f"{stem}{suffix}"
        for stem in ("manifest", "metadata")
        for suffix in (".tsv", ".csv", ".jsonl", ".xlsx", ".ods")
    ),
)
_NOT_READ = {
    suffix: advice
    for suffixes, advice in {
        ".zip .tar .tgz .7z .rar": "Unpack it first",
        ".parquet .arrow .numbers": "Save it as CSV",
        ".doc .docx .odt .pdf .rtf": "Save it as plain text",
        ".ass .ssa .sbv": "Save it as SRT",
    }.items()
    for suffix in suffixes.split()
}


def source_entries(source: Path, reading: Reading) -> Iterator[Entry]:
    if not source.is_dir():
        return _file_entries(source.name, reading)
    if common_voice.is_release(reading):
        return common_voice.release_entries(reading)
    if index := _index(".", reading):
        return _file_entries(index, reading)
    splits = {index: split for f, split in SPLIT_FOLDERS.items() if (index := _index(f, reading))}
    return _split_entries(splits, reading) if splits else folders.folder_entries(reading)


def _split_entries(splits: dict[str, str], reading: Reading) -> Iterator[Entry]:
    for index, split in splits.items():
        for entry in _file_entries(index, reading):
            entry.split = entry.split or split
            yield entry


def _index(folder: str, reading: Reading) -> str | None:
    """The file that lists a folder's recordings, if it has one."""
    names = (inside(folder, name) for name in _INDEXES)
    return next((n for n in names if reading.path(n).is_file() and _lists_rows(n, reading)), None)


def _lists_rows(name: str, reading: Reading) -> bool:
    """A `metadata.csv` may just as well describe the speakers."""
    if "metadata" not in name or suffix_of(name) in _JSON_SUFFIXES:
        return True
    try:
        columns = manifest.open_manifest(name, reading).columns
    except NoHeaderError:
        return _listing_delimiter(name, reading) is not None
    return "audio" in columns and ("text" in columns or "romanization" in columns)


def _file_entries(name: str, reading: Reading) -> Iterator[Entry]:
    suffix, scp = suffix_of(name.removesuffix(".gz")), beside(name, "wav.scp")
    if suffix in _NOT_READ:
        raise DataError(f"{name} is not a kind of source that is read. {_NOT_READ[suffix]}.")
    if Path(name).name in kaldi.FILES and reading.path(scp).is_file():
        return kaldi.kaldi_entries(scp, reading)
    is_transcript = suffix in PLAIN_SUFFIXES and folders.has_recording(name, reading)
    if is_audio(name) or suffix_of(name) in TIMED_SUFFIXES or is_transcript:
        return folders.file_entries(name, reading)
    if suffix in _JSON_SUFFIXES:
        return manifest.json_entries(name, reading)
    may_be_prose = suffix in ("", *PLAIN_SUFFIXES)
    try:
        sheet = manifest.open_manifest(name, reading)
    except NoHeaderError:
        if delimiter := _listing_delimiter(name, reading):
            return listings.listing_entries(name, reading, delimiter)
        if may_be_prose:
            return listings.text_entries(name, reading)
        raise
    if may_be_prose and len(sheet.columns) == 1:
        return listings.text_entries(name, reading)
    if common_voice.is_release_sheet(sheet):
        return common_voice.clip_entries(name, reading)
    return manifest.manifest_entries(sheet, name, reading)


def _listing_delimiter(name: str, reading: Reading) -> str | None:
    if is_workbook(reading.path(name), name):
        return None
    return listings.listing_delimiter(name, reading)
