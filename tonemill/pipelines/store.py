"""What is costly to compute from a recording, kept by content hash between builds."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import msgspec
import numpy as np
from numpy.typing import NDArray

from tonemill.pipelines.files import atomically
from tonemill.pipelines.project import Project
from tonemill.schemas.errors import DataError
from tonemill.schemas.recording import ANALYSIS_RATE, Recording
from tonemill.schemas.utterance import Utterance

FORMAT = 1
"""Raise this when decoding gives other samples: recordings are then decoded again."""

FULL_SCALE = 32768


@dataclass(frozen=True)
class Store:
    folder: Path

    @classmethod
    def of(cls, project: Project) -> "Store":
        return cls(project.interim / "store")

    def recording(self, key: str) -> Recording | None:
        """What an earlier build learned of this recording, if it got to the end."""
        path = self._path(key, "recording.json")
        return msgspec.json.decode(path.read_bytes(), type=Recording) if path.exists() else None

    def add(self, key: str, recording: Recording, samples: NDArray[np.float32] | None) -> None:
        if samples is not None:
            pcm = np.clip(np.rint(samples * FULL_SCALE), -FULL_SCALE, FULL_SCALE - 1)
            self._save(self._path(key, "audio.npy"), pcm.astype(np.int16))
        with atomically(self._path(key, "recording.json")) as partial:
            partial.write_bytes(msgspec.json.encode(recording))

    def samples(
        self, key: str, offset: float = 0.0, duration: float | None = None
    ) -> NDArray[np.float32]:
        """Mono audio at `ANALYSIS_RATE`, from -1 to 1. Only the stretch asked for is read."""
        try:
            pcm = np.load(self._path(key, "audio.npy"), mmap_mode="r")
        except FileNotFoundError:
            raise DataError(
                f"Decoded audio is missing from {self.folder}. Delete that folder and build again."
            ) from None
        first = round(offset * ANALYSIS_RATE)
        stop = None if duration is None else first + round(duration * ANALYSIS_RATE)
        return np.asarray(pcm[first:stop], np.float32) / np.float32(FULL_SCALE)

    def samples_of(self, utterance: Utterance) -> NDArray[np.float32]:
        if utterance.recording is None:
            raise ValueError(f"{utterance.id} has no recording")
        return self.samples(utterance.recording, utterance.offset, utterance.duration)

    def derived(
        self, key: str, name: str, compute: Callable[[NDArray[np.float32]], NDArray[Any]]
    ) -> NDArray[Any]:
        """An array computed from the whole recording on first use, and memory-mapped.

        `name` must change whenever `compute` would give another result, as in `mfcc-v2`.
        """
        path = self._path(key, f"{name}.npy")
        if not path.exists():
            self._save(path, compute(self.samples(key)))
        array: NDArray[Any] = np.load(path, mmap_mode="r")
        return array

    def _path(self, key: str, name: str) -> Path:
        return self.folder / key[:2] / key / name

    @staticmethod
    def _save(path: Path, array: NDArray[Any]) -> None:
        with atomically(path) as partial:
            np.save(partial, array, allow_pickle=False)
