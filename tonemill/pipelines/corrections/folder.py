"""What lies in `corrections/`, and which utterance each file is for."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import Literal, NamedTuple

from tonemill.pipelines.context import StageContext
from tonemill.pipelines.exports.names import INDEX, hashed_name
from tonemill.pipelines.project import Project
from tonemill.pipelines.readers.paths import AUDIO_SUFFIXES
from tonemill.schemas.errors import DataError
from tonemill.schemas.findings import corrections as codes
from tonemill.schemas.findings.finding import Finding

Kind = Literal["textgrid", "pitchtier", "sheet", "unknown"]

_KINDS: dict[str, Kind] = {
    ".textgrid": "textgrid",
    ".pitchtier": "pitchtier",
    **dict.fromkeys((".csv", ".tsv", ".xlsx", ".xls", ".ods"), "sheet"),
}
_LEFTOVERS = frozenset({"thumbs.db", "desktop.ini", INDEX})


class StaleError(Exception):
    """A correction was made for another transcript or recording than the utterance now has."""


def not_applied(error: DataError | StaleError, file: str = "") -> Finding:
    """The warning for a correction that failed. `file` is for a message that does not name it."""
    code = codes.STALE_CORRECTION if isinstance(error, StaleError) else codes.BAD_CORRECTION
    return code.found(f"{file}: {str(error).removesuffix('.')}." if file else str(error))


class CorrectionFile(NamedTuple):
    path: Path
    """`ingest`'s copy."""
    name: str
    """As the user knows it, such as `corrections/u1.TextGrid`."""
    kind: Kind


@dataclass
class Folder:
    files: list[CorrectionFile] = field(default_factory=list)
    _by_stem: dict[str, list[CorrectionFile]] = field(default_factory=lambda: defaultdict(list))

    def add(self, file: CorrectionFile) -> None:
        self.files.append(file)
        relative = PurePosixPath(file.name).relative_to("corrections").with_suffix("")
        for stem in {relative.name, str(relative)}:
            self._by_stem[_composed(stem)].append(file)

    def named_for(self, utterance_id: str) -> list[CorrectionFile]:
        """The Praat files named by the id itself, or by the name that an export gives it."""
        stems = (_composed(utterance_id), hashed_name(utterance_id))
        found = (file for stem in stems for file in self._by_stem.get(stem, ()))
        return [file for file in found if file.kind in ("textgrid", "pitchtier")]

    def file_for(self, utterance_id: str, kind: Kind) -> CorrectionFile | None:
        files = [file for file in self.named_for(utterance_id) if file.kind == kind]
        if len(files) > 1:
            names = " and ".join(file.name for file in files)
            raise DataError(f"{names} correct the same utterance. Keep one of them.")
        return files[0] if files else None


def load_folder(context: StageContext) -> Folder:
    folder = Folder()
    for root in context.project.given("corrections"):
        for path in _corrections_in(root):
            name = f"corrections/{path.relative_to(root).as_posix()}"
            folder.add(CorrectionFile(path, name, _KINDS.get(path.suffix.lower(), "unknown")))
    return folder


def has_unbuilt_corrections(project: Project) -> bool:
    """Whether `corrections/` differs from the copy that the last build took."""
    copy = next(iter(project.given("corrections")), None)
    if copy is None:
        return False  # Only the tables may have been fetched.
    now, then = (
        [p.relative_to(r) for p in _corrections_in(r)] for r in (project.corrections, copy)
    )
    return now != then or any(
        (project.corrections / name).read_bytes() != (copy / name).read_bytes() for name in now
    )


def _corrections_in(root: Path) -> Iterator[Path]:
    """Every file but notes, audio, and what editors and exports leave behind."""
    for path in sorted(root.rglob("*"), key=Path.as_posix):
        name = path.name.lower()
        hidden = any(part.startswith((".", "~$")) for part in path.relative_to(root).parts)
        aside = name in _LEFTOVERS or name.startswith("readme") or name.endswith((".md", "~"))
        if path.is_file() and not (hidden or aside or path.suffix.lower() in AUDIO_SUFFIXES):
            yield path


def _composed(name: str) -> str:
    return unicodedata.normalize("NFC", name)  # macOS may hand a name back decomposed.
