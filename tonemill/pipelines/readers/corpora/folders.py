"""A tree of recordings, each with a transcript of the same name."""

import json
import os
import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain
from pathlib import Path, PurePosixPath

from tonemill.pipelines.exports.output import LEDGER
from tonemill.pipelines.project import Project
from tonemill.pipelines.readers.corpora.entry import Entry, Reading, inside
from tonemill.pipelines.readers.corpora.listings import text_entries
from tonemill.pipelines.readers.corpora.paired import (
    PLAIN_SUFFIXES,
    TRANSCRIPT_SUFFIXES,
    Transcripts,
    suffix_of,
)
from tonemill.pipelines.readers.paths import (
    folded,
    is_audio,
    preference,
    why_not_a_file,
    without_suffix,
)
from tonemill.schemas.errors import DataError
from tonemill.schemas.findings import source as codes

_JUNK_FOLDERS = {"__macosx", "$recycle.bin", "system volume information", "@eadir", "lost+found"}
_PAPERWORK = re.compile(r"(readme|licen[cs]e|copying|changelog|citation|說明)\b", re.IGNORECASE)
_NO_SPEAKER = {"wav", "wavs", "audio", "clips", "mp3", "flac", "音檔", "train", "dev", "test"}
_LANGUAGE_TAG = re.compile(r"\.[a-z]{2,3}(-\w{2,8})*$")  # As in talk.zh-TW.srt.


def folder_entries(reading: Reading) -> Iterator[Entry]:
    has_audio = any(any(map(is_audio, files)) for files in _walk(reading))
    for files in _walk(reading):
        if unnameable := [name for name in files if _printable(name) != name]:
            cause = "the name is not Unicode, as when a zip from Windows is unpacked. Rename it"
            for name in map(_printable, unnameable):
                yield Entry(name, id=name).report(codes.BAD_ROW, cause)
            files = [name for name in files if _printable(name) == name]
        entries = _pair(files, reading) if has_audio else _without_audio(files, reading)
        for entry in entries:
            entry.speaker = entry.speaker or _speaker(files[0])
            yield entry


def file_entries(name: str, reading: Reading) -> Iterator[Entry]:
    """The rows of one recording, given it or its transcript."""
    wanted = _key(name)
    files = [f for f in _listed(reading, ".")[0] if _printable(f) == f and f != name]
    partners = [f for f in files if is_audio(f) != is_audio(name) and wanted in _keys(f)]
    if not is_audio(name):
        partners += [f for f in files if is_audio(f) and _key(f) in _keys(name)]
    return _pair([name, *partners], reading)


def has_recording(name: str, reading: Reading) -> bool:
    return any(is_audio(file) and _key(file) == _key(name) for file in _listed(reading, ".")[0])


def _pair(files: list[str], reading: Reading) -> Iterator[Entry]:
    recordings: dict[str, str] = {}
    for file in sorted(filter(is_audio, files), key=preference):
        # Where case tells files apart, A.wav and a.wav are two recordings.
        twin = recordings.get(_key(file), file)
        same = without_suffix(twin) == without_suffix(file)
        recordings.setdefault(_key(file) if same else f"/{without_suffix(file)}", file)
    transcripts = Transcripts([name for name in files if not is_audio(name)], reading)
    groups: dict[str, list[str]] = defaultdict(list)
    for name in transcripts.names:
        keys = [f"/{name.rpartition('.')[0]}", *_keys(name)]
        groups[next((key for key in keys if key in recordings), _key(name))].append(name)

    # These go first, since one of them may name a recording that would else be called unpaired.
    strays = {
        key: transcripts.entries(names, None)
        for key, names in groups.items()
        if key not in recordings and not _is_paperwork(names[0])
    }
    claimed = {_key(entry.audio) for entry in chain(*strays.values()) if entry.audio}
    for key in sorted({*recordings, *strays}):
        audio = recordings.get(key)
        if audio is None:
            name, entries = groups[key][0].rpartition(".")[0], strays[key]
        elif key in groups:
            name, entries = without_suffix(audio), transcripts.entries(groups[key], audio)
        elif key not in claimed:
            cause = "no transcript beside it has the same name"
            name = without_suffix(audio)
            entries = [Entry(audio, audio=audio).report(codes.MISSING_TRANSCRIPT, cause)]
        else:
            continue
        fault = audio and why_not_a_file(reading.path(audio))
        for entry in entries:
            entry.stem = name
            yield entry.report(codes.MISSING_AUDIO, f"{audio} {fault}") if fault else entry


def _without_audio(files: list[str], reading: Reading) -> Iterator[Entry]:
    """In a tree with no recordings, plain files are text alone."""
    plain = [n for n in files if suffix_of(n) in PLAIN_SUFFIXES and not _is_paperwork(n)]
    for name in plain:
        stem = name.rpartition(".")[0]
        try:
            for number, entry in enumerate(text_entries(name, reading), 1):
                entry.id = f"{stem}-{number:06d}"
                yield entry
        except DataError as error:
            yield Entry(name, id=stem).failed(error)
    yield from _pair([name for name in files if suffix_of(name) not in PLAIN_SUFFIXES], reading)


def _key(name: str) -> str:
    """The same for x.wav, X.TXT and x.wav.txt."""
    return folded(without_suffix(name.rpartition(".")[0]))


def _keys(name: str) -> list[str]:
    is_subtitles = suffix_of(name) in (".srt", ".vtt")
    return [_key(name), *([_LANGUAGE_TAG.sub("", _key(name))] if is_subtitles else [])]


def _is_paperwork(name: str) -> bool:
    return bool(_PAPERWORK.match(PurePosixPath(name).name))


def _speaker(name: str) -> str:
    folders = reversed(PurePosixPath(name).parent.parts)
    return next((folder for folder in folders if folder.lower() not in _NO_SPEAKER), "")


def _printable(name: str) -> str:
    return name.encode(errors="surrogateescape").decode(errors="backslashreplace")


def _walk(reading: Reading) -> Iterator[list[str]]:
    """The recordings and transcripts of each folder. Links are followed, and no folder twice."""
    pending, visited, exported = ["."], set(), set()
    while pending:
        folder = pending.pop()
        real = os.path.realpath(reading.path(folder))
        if real not in visited:
            visited.add(real)
            files, folders = _listed(reading, folder)
            pending += (name for name in reversed(folders) if not _is_project(reading.path(name)))
            exported |= _exported(folder, reading) if folder != "." else set()
            yield [name for name in files if name not in exported]


def _listed(reading: Reading, folder: str) -> tuple[list[str], list[str]]:
    files, folders = [], []
    try:
        with os.scandir(reading.path(folder)) as children:
            for child in children:
                name = inside(folder, child.name)
                if child.name.startswith((".", "~$")) or child.name.lower() in _JUNK_FOLDERS:
                    continue
                if os.path.isdir(child):  # noqa: PTH112 (it forgives a loop of links)
                    folders.append(name)
                elif is_audio(name) or (reading.transcripts and _is_transcript(name, reading)):
                    files.append(name)
    except OSError as error:
        raise DataError(f"{reading.path(folder)} cannot be listed: {error.strerror}.") from None
    return sorted(files), sorted(folders)


def _is_transcript(name: str, reading: Reading) -> bool:
    return suffix_of(name) in TRANSCRIPT_SUFFIXES and not why_not_a_file(reading.path(name))


def _is_project(folder: Path) -> bool:
    try:
        return Project(folder).exists()
    except OSError:
        return False


def _exported(folder: str, reading: Reading) -> set[str]:
    """The files that `tonemill export` wrote here, perhaps among the user's own."""
    try:
        ledger = json.loads(reading.path(f"{folder}/{LEDGER}").read_bytes())
        return {f"{folder}/{name}" for name in ledger["files"]}
    except (OSError, ValueError, KeyError, TypeError):
        return set()
