"""Which recordings and transcripts a folder tree holds, and which of them may go together."""

import json
import os
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

from tonemill.pipelines.exports.output import LEDGER
from tonemill.pipelines.project import Project
from tonemill.pipelines.readers.corpora.entry import Reading, inside
from tonemill.pipelines.readers.corpora.paired import TRANSCRIPT_SUFFIXES, suffix_of
from tonemill.pipelines.readers.paths import folded, is_audio, preference, why_not_a_file
from tonemill.schemas.errors import DataError

SPLIT_FOLDERS = {
    "train": "train",
    **dict.fromkeys(("dev", "val", "valid", "validation"), "dev"),
    **dict.fromkeys(("test", "eval"), "test"),
}
"""The split that a folder's name stands for."""

_JUNK_FOLDERS = {"__macosx", "$recycle.bin", "system volume information", "@eadir", "lost+found"}
_PROJECT_FOLDERS = ("corrections", "interim", "report")
_KIND_OF_FILE = re.compile(
    r"(wav|audio|sound|clip|recording|video|mp3|flac|txt|text|lab|label|transcript|transcription"
    r"|annotation|textgrid|eaf|elan|trs|srt|vtt|subtitle)s?(48|_?(8|16|22|24|44|48)k)?"
    r"|音檔|錄音|文本|文字|逐字稿|字幕"
)


class Tree:
    """Only the folders are remembered, since the files may be millions."""

    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self._exported: set[str] = set()
        self._folders: list[str] = []
        self._best_format: dict[str, int] = {}
        for folder, files in self._walk():
            self._folders.append(folder)
            if formats := [preference(name) for name in files if is_audio(name)]:
                self._best_format[folder] = min(formats)

    @property
    def has_audio(self) -> bool:
        return bool(self._best_format)

    def groups(self) -> Iterator[list[str]]:
        """Each folder's files, where `txt/mei` counts as part of `wav/mei` if it has no audio."""
        with_audio: dict[tuple[str, ...], str] = {}
        for folder in sorted(self._best_format, key=self._best_format.__getitem__):
            with_audio.setdefault(_without_kinds(folded(folder)), folder)
        parallel, own = defaultdict(list), []
        for folder in self._folders:
            host = with_audio.get(_without_kinds(folded(folder)))
            if host is None or folder in self._best_format:
                own.append(folder)
            else:
                parallel[host].append(folder)
        for folder in own:
            members = (folder, *parallel.get(folder, ()))
            yield [name for member in members for name in self._listed(member)[0]]

    def _walk(self) -> Iterator[tuple[str, list[str]]]:
        """Links are followed, and no folder twice."""
        pending, visited = ["."], set()
        if _is_project(self._reading.path(".")):  # --out is the source itself.
            visited = {os.path.realpath(self._reading.path(name)) for name in _PROJECT_FOLDERS}
        while pending:
            folder = pending.pop()
            real = os.path.realpath(self._reading.path(folder))
            if real not in visited and (folder == "." or not _is_project(Path(real))):
                visited.add(real)
                self._exported |= _exported(folder, self._reading) if folder != "." else set()
                files, folders = self._listed(folder)
                pending += reversed(folders)
                yield folder, files

    def _listed(self, folder: str) -> tuple[list[str], list[str]]:
        files, folders = listed(folder, self._reading)
        return [name for name in files if name not in self._exported], folders


def listed(folder: str, reading: Reading) -> tuple[list[str], list[str]]:
    """A folder's recordings and transcripts, and its sub-folders."""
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


def speaker_of(name: str) -> str:
    """The nearest folder that is named for neither a kind of file nor a split."""
    folders = reversed(_without_kinds(PurePosixPath(name).parent.as_posix()))
    splits = set(SPLIT_FOLDERS.values())  # Their other names count in lower case: Val is a person.
    return next((f for f in folders if f not in SPLIT_FOLDERS and f.lower() not in splits), "")


def _without_kinds(folder: str) -> tuple[str, ...]:
    parts = PurePosixPath(folder).parts
    return tuple(part for part in parts if not _KIND_OF_FILE.fullmatch(part.lower()))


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
