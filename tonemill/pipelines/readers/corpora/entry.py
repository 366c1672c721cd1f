"""A row as a source gives it, and what every reader needs to read one."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import Self

from tonemill.pipelines.readers.decoding import read_lines
from tonemill.pipelines.readers.paths import AudioFinder
from tonemill.pipelines.readers.sheets import trimmed
from tonemill.pipelines.readers.times import parse_seconds
from tonemill.schemas.findings import source as codes
from tonemill.schemas.findings.finding import Code, Finding
from tonemill.schemas.settings.source import IngestSettings


@dataclass(frozen=True)
class Reading:
    """One source being read. Files are named from its folder, with forward slashes."""

    finder: AudioFinder
    settings: IngestSettings
    transcripts: bool = True
    """Whether to read the transcripts that lie beside recordings."""

    def path(self, name: str) -> Path:
        return self.finder.root / name

    def lines(self, name: str) -> Iterator[tuple[int, str]]:
        """Each line that is not blank, trimmed, with its number. A bad byte costs only its line."""
        lines = read_lines(self.path(name), self.settings.encoding, name=name, lenient=True)
        return ((number, text) for number, line in enumerate(lines, 1) if (text := trimmed(line)))


def inside(folder: str, name: str) -> str:
    return name if folder == "." else f"{folder}/{name}"


def beside(name: str, other: str = "") -> str:
    return (PurePosixPath(name).parent / other).as_posix()


@dataclass(slots=True)
class Entry:
    """An empty string means that the source does not say."""

    where: str
    """The file and line, as findings name them."""
    text: str = ""
    id: str = ""
    stem: str = ""
    """What to make an id from, if not from the recording's name."""
    audio: str = ""
    speaker: str = ""
    lang: str = ""
    romanization: str = ""
    split: str = ""
    start: float | None = None
    end: float | None = None
    extras: dict[str, str] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)

    def report(self, code: Code, cause: str) -> Self:
        self.findings.append(code.found(f"{self.where}: {cause}."))
        return self

    def failed(self, error: Exception) -> Self:
        """Record an error whose message names its own place."""
        self.findings.append(codes.BAD_ROW.found(str(error)))
        return self

    def locate_audio(self, given: str, reading: Reading, *folders: str) -> Self:
        """Set `audio`, which is looked for in each of `folders` if there are any."""
        found = given and reading.finder.find(given, *folders)
        self.audio = found or given.replace("\\", "/")
        if not given:
            self.report(codes.MISSING_AUDIO, "no recording is named")
        elif not found:
            self.report(codes.MISSING_AUDIO, f"{given[:300]} {reading.finder.why_missing(given)}")
        return self

    def seconds(self, column: str, text: str) -> float | None:
        """The time in a cell. A bad one becomes a finding."""
        try:
            return parse_seconds(text) if text else None
        except ValueError as error:
            self.report(codes.BAD_ROW, f"the {column} {error}")
            return None
