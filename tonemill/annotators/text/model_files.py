"""A folder of text models: `model.json`, and parts named `LANGUAGE.PART.json.gz`."""

import gzip
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import Self, TypeVar

import msgspec
from msgspec import Struct

from tonemill.annotators.text.crf.model import CrfWeights
from tonemill.annotators.text.readings.model import ReadingModel
from tonemill.annotators.text.vocabulary import Vocabulary
from tonemill.schemas.errors import DataError, require_format

FORMAT = 1
MANIFEST = "model.json"

Stored = TypeVar("Stored", bound=Struct)


class Manifest(Struct, frozen=True):
    format: int
    kind: str


class Models(Struct, frozen=True):
    """One language's models. Any of them may be missing."""

    vocabulary: Vocabulary = Vocabulary()
    segmenter: CrfWeights | None = None
    tagger: CrfWeights | None = None
    readings: ReadingModel = ReadingModel()


@dataclass(frozen=True)
class ModelFolder:
    path: Path

    @classmethod
    def open(cls, path: Path, name: str | None = None) -> Self:
        """`name` is what errors call the folder."""
        try:
            manifest = msgspec.json.decode((path / MANIFEST).read_bytes(), type=Manifest)
        except (OSError, ValueError):
            manifest = None
        if manifest is None or manifest.kind != "text":
            raise DataError(
                f"{name or path} holds no text models. Name a folder from `tonemill train`."
            )
        require_format(manifest.format, FORMAT, name or path)
        return cls(path)

    def has(self, name: str) -> bool:
        return any(self.path.glob(f"{name}.*.gz"))

    def load(self, name: str) -> Models:
        return Models(
            self._part(name, "vocabulary", Vocabulary) or Vocabulary(),
            self._part(name, "segmenter", CrfWeights),
            self._part(name, "tagger", CrfWeights),
            self._part(name, "readings", ReadingModel) or ReadingModel(),
        )

    def save(self, name: str, models: Models) -> None:
        """Replace one language's parts, and leave those of the others."""
        self.path.mkdir(parents=True, exist_ok=True)
        (self.path / MANIFEST).write_bytes(msgspec.json.encode(Manifest(FORMAT, "text")) + b"\n")
        for part, model in msgspec.structs.asdict(models).items():
            if model == getattr(Models(), part):
                self._file(name, part).unlink(missing_ok=True)
            else:
                data = gzip.compress(msgspec.json.encode(model), mtime=0)
                self._file(name, part).write_bytes(data)

    def _part(self, name: str, part: str, kind: type[Stored]) -> Stored | None:
        file = self._file(name, part)
        if not file.exists():
            return None
        try:
            return msgspec.json.decode(gzip.decompress(file.read_bytes()), type=kind)
        except (gzip.BadGzipFile, EOFError, zlib.error, ValueError):
            raise DataError(f"{file} is damaged. Copy or train the models again.") from None

    def _file(self, name: str, part: str) -> Path:
        return self.path / f"{name}.{part}.json.gz"


BUILT_IN = ModelFolder(Path(__file__).parent / "models")
