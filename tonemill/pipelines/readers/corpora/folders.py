"""A tree of recordings, each with a transcript of the same name."""

import posixpath
import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain
from pathlib import PurePosixPath

from tonemill.pipelines.readers.corpora.entry import Entry, Reading
from tonemill.pipelines.readers.corpora.listings import text_entries
from tonemill.pipelines.readers.corpora.paired import PLAIN_SUFFIXES, Transcripts, suffix_of
from tonemill.pipelines.readers.corpora.tree import Tree, listed, speaker_of
from tonemill.pipelines.readers.paths import (
    folded,
    is_audio,
    preference,
    why_not_a_file,
    without_suffix,
)
from tonemill.schemas.errors import DataError
from tonemill.schemas.findings import source as codes

_PAPERWORK = re.compile(r"(readme|licen[cs]e|copying|changelog|citation|說明)\b", re.IGNORECASE)
_LANGUAGE_TAG = re.compile(r"\.[a-z]{2,3}(-\w{2,8})*$")  # As in talk.zh-TW.srt.


def folder_entries(reading: Reading) -> Iterator[Entry]:
    tree = Tree(reading)
    for files in tree.groups():
        if unnameable := [name for name in files if _printable(name) != name]:
            cause = "the name is not Unicode, as when a zip from Windows is unpacked. Rename it"
            for name in map(_printable, unnameable):
                yield Entry(name, id=name).report(codes.BAD_ROW, cause)
            files = [name for name in files if _printable(name) == name]
        entries = _pair(files, reading) if tree.has_audio else _without_audio(files, reading)
        for entry in entries:
            entry.speaker = entry.speaker or speaker_of(files[0])
            yield entry


def file_entries(name: str, reading: Reading) -> Iterator[Entry]:
    """The rows of one recording, given it or its transcript."""
    files = [file for file in listed(".", reading)[0] if _printable(file) == file]
    if is_audio(name):
        partners = [file for file in files if not is_audio(file) and _key(name) in _keys(file)]
    else:
        partners = [file for file in files if is_audio(file) and _key(file) in _keys(name)]
    return _pair([name, *partners], reading)


def has_recording(name: str, reading: Reading) -> bool:
    return any(is_audio(file) and _key(file) == _key(name) for file in listed(".", reading)[0])


def _pair(files: list[str], reading: Reading) -> Iterator[Entry]:
    recordings = _recordings(files)
    transcripts = Transcripts([name for name in files if not is_audio(name)], reading)
    groups: dict[str, list[str]] = defaultdict(list)
    for name in transcripts.names:
        keys = [_exact_key(name), *_keys(name)]
        groups[next((key for key in keys if key in recordings), _key(name))].append(name)

    # These go first, since one of them may name a recording that would else be called unpaired.
    strays = {
        key: transcripts.entries(names, None)
        for key, names in groups.items()
        if key not in recordings and not _is_paperwork(names[0])
    }
    claimed = {without_suffix(posixpath.normpath(e.audio)) for e in chain(*strays.values())}
    for key in sorted({*recordings, *strays}):
        audio = recordings.get(key)
        if audio is None:
            name, entries = groups[key][0].rpartition(".")[0], strays[key]
        elif key in groups:
            name, entries = without_suffix(audio), transcripts.entries(groups[key], audio)
        elif (name := without_suffix(audio)) not in claimed:
            cause = "no transcript has the same name"
            entries = [Entry(audio, audio=audio).report(codes.MISSING_TRANSCRIPT, cause)]
        else:
            continue
        fault = audio and why_not_a_file(reading.path(audio))
        for entry in entries:
            entry.stem = name
            yield entry.report(codes.MISSING_AUDIO, f"{audio} {fault}") if fault else entry


def _recordings(files: list[str]) -> dict[str, str]:
    """Each recording in its best format. Where case tells files apart, A.wav is not a.wav."""
    recordings: dict[str, str] = {}
    for file in sorted(filter(is_audio, files), key=preference):
        is_other = _exact_key(recordings.get(_key(file), file)) != _exact_key(file)
        recordings.setdefault(_exact_key(file) if is_other else _key(file), file)
    return recordings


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
    return folded(without_suffix(PurePosixPath(name).stem))


def _exact_key(name: str) -> str:
    """The slash keeps it apart from every `_key`."""
    return f"/{PurePosixPath(name).stem}"


def _keys(name: str) -> list[str]:
    is_subtitles = suffix_of(name) in (".srt", ".vtt")
    return [_key(name), *([_LANGUAGE_TAG.sub("", _key(name))] if is_subtitles else [])]


def _is_paperwork(name: str) -> bool:
    return bool(_PAPERWORK.match(PurePosixPath(name).name))


def _printable(name: str) -> str:
    return name.encode(errors="surrogateescape").decode(errors="backslashreplace")
