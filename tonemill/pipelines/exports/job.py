"""What a format is given, and what it must offer."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from tonemill.pipelines.exports.clips import write_wav
from tonemill.pipelines.exports.output import Output
from tonemill.pipelines.exports.records import Frames
from tonemill.pipelines.project import Project
from tonemill.pipelines.readers.audio import Audio
from tonemill.pipelines.tables.parts import parts_of
from tonemill.schemas.utterance import Utterance

Tones = Literal["citation", "surface", "none"]

HAN, RAW, PHONES = "han", "raw", "phones"


class LeftOutError(Exception):
    """The format cannot hold this utterance. A writer raises it before it writes any of it.

    Its arguments are a reason that reads well after a count, and perhaps details.
    """


@dataclass(frozen=True)
class Options:
    text: str = HAN
    """`han`, `raw`, `phones`, or a romanization scheme."""
    tones: Tones = "citation"
    sample_rate: int | None = None
    """None keeps each recording's own."""
    hop: int = 256
    trim: float | None = None
    """The seconds of silence to keep at each end. None keeps all."""
    audio: bool = True


@dataclass(frozen=True)
class Item:
    """An utterance on its way out, with times that count from the start of its clip."""

    utterance: Utterance
    frames: Frames
    audio: Audio | None
    name: str
    speaker: str
    split: str
    """These three are safe as file names."""

    @property
    def clip(self) -> Audio:
        if self.audio is None:
            raise LeftOutError("without audio")
        return self.audio

    @property
    def duration(self) -> float:
        return self.utterance.duration or 0.0


@dataclass(frozen=True)
class Job:
    project: Project
    out: Output
    options: Options

    def save_clip(self, item: Item, folder: str = "wavs") -> Path:
        """Write the item's WAV file, and return the absolute path at which it will lie."""
        name, clip = Path(folder, f"{item.name}.wav").as_posix(), item.clip
        write_wav(self.out.path(name), clip)
        return self.out.folder / name

    def distinct(self, table: str, column: str) -> list[str]:
        """A column's values in the whole corpus, so that exports of two splits agree on them."""
        parts = (part.read(table, [column]) for part in parts_of(self.project))
        return sorted({v for part in parts for v in part[column].unique().to_pylist() if v})


Add = Callable[[Item], None]


@dataclass(frozen=True)
class Format:
    writer: Callable[[Job], AbstractContextManager[Add]]
    """Yields a function that takes each item, and finishes its files when it is left."""
    options: str
    """The fields of `Options` that a user may set, separated by spaces."""
    defaults: Options = Options()
    needs_times: bool = False
    needs_pitch: bool = False
    suffixes: tuple[str, ...] = ()
    """An `--out` with one of these is a single file."""
