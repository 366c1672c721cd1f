"""Where an export's files go. They replace an earlier export's, and never anyone else's.

Files are written aside and moved into place when all are whole. A hidden ledger lists them with
their checksums, so that a file which a person has edited since is no longer taken for ours.
"""

import filecmp
import os
import uuid
import zlib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path, PurePosixPath
from typing import TextIO

import msgspec

from tonemill.pipelines.files import atomically, remove
from tonemill.pipelines.project import Project
from tonemill.pipelines.readers.paths import is_audio
from tonemill.schemas.errors import DataError, UsageError, require_format

FORMAT = 1
LEDGER = ".tonemill-export"

_STAGING = ".partial-export-"
_PROJECTS_OWN = ("corrections", "interim", "models", "report", "tables", ".dvc", ".git")


class _Ledger(msgspec.Struct):
    format: int = FORMAT
    files: dict[str, list[str]] = {}
    """Each file's checksum; two while an export is replacing it."""


class Output:
    """A folder being written. With `only`, the export is that one file in a folder of others."""

    def __init__(self, folder: Path, project: Project, only: str | None = None) -> None:
        self.folder, self.only = folder, only
        self.streams = ExitStack()
        self.staging = folder / f"{_STAGING}{uuid.uuid4().hex[:12]}"
        self._ledger = folder / (f".{only}{LEDGER}" if only else LEDGER)
        self._earlier = _read_ledger(self._ledger)
        self._names: dict[str, None] = {}
        self._texts: dict[str, TextIO] = {}
        self._corrections = project.corrections
        self._kept: dict[int, list[Path]] | None = None

    def path(self, name: str) -> Path:
        """Where to write the file that will be `name`, which is relative and uses `/`."""
        self._require_free(name)
        self._names[name] = None
        path = self.staging / name
        path.parent.mkdir(parents=True, exist_ok=True)
        return path

    def stream(self, name: str, encoding: str = "utf-8") -> TextIO:
        """A text file that stays open for the rest of the export."""
        if name not in self._texts:
            file = self.path(name).open("w", encoding=encoding, newline="")
            self._texts[name] = self.streams.enter_context(file)
        return self._texts[name]

    def write(self, name: str, text: str) -> None:
        self.path(name).write_bytes(text.encode())

    def write_lines(self, name: str, lines: Iterable[str]) -> None:
        self.write(name, "".join(f"{line}\n" for line in lines))

    def publish(self) -> None:
        self.streams.close()
        new = {name: [_checksum(self.staging / name)] for name in self._names}
        for name in new:
            self._require_free(name)  # A person may have saved a file while this export ran.
        both = {name: [*sums, *new.get(name, ())] for name, sums in self._earlier.items()}
        self._save(new | both)
        for name in self._earlier.keys() - new.keys():
            if self._is_ours(name):
                self._delete(name)
        for name in new:
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            (self.staging / name).replace(self.folder / name)
        self._save(new)

    def _require_free(self, name: str) -> None:
        target = self.folder / name
        for folder in PurePosixPath(name).parents[:-1]:
            if os.path.lexists(self.folder / folder) and not (self.folder / folder).is_dir():
                raise UsageError(f"{self.folder / folder} is in the way. Choose another --out.")
        if not os.path.lexists(target) or self._is_ours(name):
            return
        if name not in self._earlier:
            raise UsageError(
                f"{target} exists, and no export wrote it. Move it away, or choose another --out."
            )
        if not self._is_kept(target):
            raise UsageError(
                f"{target} was edited after it was exported. Put it in {self._corrections}, "
                "delete it, or choose another --out."
            )

    def _is_ours(self, name: str) -> bool:
        target = self.folder / name
        plain = name in self._earlier and target.is_file() and not target.is_symlink()
        return plain and _checksum(target) in self._earlier[name]

    def _is_kept(self, edited: Path) -> bool:
        """Whether `corrections/` holds a copy of the file, so that replacing it loses nothing."""
        if self._kept is None:
            self._kept = {}
            for path in filter(Path.is_file, self._corrections.rglob("*")):
                if not path.is_symlink():
                    self._kept.setdefault(path.stat().st_size, []).append(path)
        alike = self._kept.get(edited.stat().st_size, ()) if edited.is_file() else ()
        return any(filecmp.cmp(edited, path, shallow=False) for path in alike)

    def _delete(self, name: str) -> None:
        (self.folder / name).unlink()
        with suppress(OSError):
            for folder in PurePosixPath(name).parents[:-1]:
                (self.folder / folder).rmdir()

    def _save(self, files: dict[str, list[str]]) -> None:
        with atomically(self._ledger) as partial:
            partial.write_bytes(msgspec.json.encode(_Ledger(FORMAT, files)))


@contextmanager
def exporting_to(target: Path, project: Project, *, as_file: bool) -> Iterator[Output]:
    """Yield the output, and publish it unless an error is raised."""
    target = target.parent.resolve() / target.name if as_file else target.resolve()
    folder = target.parent if as_file else target
    _require_suitable(folder, project, as_file=as_file)
    output = Output(folder, project, target.name if as_file else None)
    made = [path for path in (folder, *folder.parents) if not path.exists()]
    if not as_file:
        for leftover in folder.glob(f"{_STAGING}*"):  # Of an export that was killed.
            remove(leftover)
    output.staging.mkdir(parents=True)
    try:
        with output.streams:
            yield output
            output.publish()
    finally:
        remove(output.staging)
        with suppress(OSError):
            for path in made:
                path.rmdir()  # Only if nothing was published.


def _require_suitable(folder: Path, project: Project, *, as_file: bool) -> None:
    source = project.source(project.settings()).resolve()
    # A build passes over a folder that holds an export, and would lose the recordings in it.
    among_recordings = (
        not as_file
        and folder.is_relative_to(source)
        and not (folder.is_relative_to(project.root) or (folder / LEDGER).exists())
        and any(is_audio(p.name) for p in folder.rglob("*") if _STAGING not in p.as_posix())
    )
    if any(folder.is_relative_to(project.root / name) for name in _PROJECTS_OWN):
        raise UsageError(f"{folder} is one of the project's own folders. Choose another --out.")
    if among_recordings:
        raise UsageError(f"{folder} holds recordings of the source. Choose another --out.")
    if folder.exists() and not folder.is_dir():
        raise UsageError(f"{folder} is a file, not a folder. Choose another --out.")


def _read_ledger(path: Path) -> dict[str, list[str]]:
    if not path.exists():
        return {}
    damaged = DataError(f"{path} is damaged. Delete that export, or choose another --out.")
    try:
        stored = msgspec.json.decode(path.read_bytes(), type=dict[str, object])
        require_format(msgspec.convert(stored.get("format"), int), FORMAT, path)
        files = msgspec.convert(stored, _Ledger).files
    except msgspec.DecodeError:
        raise damaged from None
    if any(Path(name).anchor or ".." in Path(name).parts for name in files):
        raise damaged
    return files


def _checksum(path: Path) -> str:
    crc = size = 0
    with path.open("rb") as file:
        while block := file.read(2**20):
            crc, size = zlib.crc32(block, crc), size + len(block)
    return f"{size}-{crc:08x}"
