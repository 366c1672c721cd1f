"""What is costly to compute from a recording, kept by content hash between builds."""

import hashlib
import io
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from tempfile import SpooledTemporaryFile
from typing import Any

import msgspec
import numpy as np
from numpy.typing import NDArray

from tonemill.pipelines.files import atomically
from tonemill.pipelines.project import Project
from tonemill.schemas.errors import DataError
from tonemill.schemas.recording import ANALYSIS_RATE, Recording
from tonemill.schemas.utterance import Utterance

FORMAT = 2
"""Raise this when decoding gives other samples: recordings are then decoded again."""

FULL_SCALE = 32768
_FAINT = 1 / 128
_SPOOL_BYTES = 2**24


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

    def add(self, key: str, recording: Recording, levels: NDArray[np.void] | None = None) -> None:
        """Complete an entry, after `add_samples` unless the file could not be decoded."""
        if levels is not None:
            self._save(self._path(key, "levels.npy"), levels)
        with atomically(self._path(key, "recording.json")) as partial:
            partial.write_bytes(msgspec.json.encode(recording))

    def add_samples(self, key: str, blocks: Iterable[NDArray[np.float32]]) -> str:
        """Keep mono audio at `ANALYSIS_RATE`, of any length, and return a digest of it.

        It is kept in 16 bits unless those would clip it or be too coarse, which only its last
        block can tell.
        """
        self.folder.mkdir(parents=True, exist_ok=True)
        with SpooledTemporaryFile(_SPOOL_BYTES, dir=str(self.folder)) as spool:
            low = high = 0.0
            for block in blocks:
                low, high = float(block.min(initial=low)), float(block.max(initial=high))
                spool.write(block.tobytes())
            fits = low >= -1 and high <= 1 - 1 / FULL_SCALE and max(-low, high) >= _FAINT
            header = {"descr": "<i2" if fits else "<f4", "shape": (spool.tell() // 4,)}
            spool.seek(0)
            digest = hashlib.sha256()
            with atomically(self._path(key, "audio.npy")) as partial, partial.open("wb") as file:
                np.lib.format.write_array_header_1_0(file, {**header, "fortran_order": False})
                while data := spool.read(_SPOOL_BYTES // 4):
                    if fits:
                        scaled = np.frombuffer(data, np.float32) * FULL_SCALE
                        data = np.rint(scaled).astype("<i2").tobytes()
                    digest.update(data)
                    file.write(data)
        return digest.hexdigest()[:32]

    def levels(self, key: str) -> NDArray[np.void]:
        """The frames that `Meter` measured."""
        return self._load(key, "levels.npy")

    def samples(
        self, key: str, offset: float = 0.0, duration: float | None = None
    ) -> NDArray[np.float32]:
        """Mono audio at `ANALYSIS_RATE`, full scale being 1. Only the stretch wanted is read."""
        pcm = self._load(key, "audio.npy")
        first = round(offset * ANALYSIS_RATE)
        stop = None if duration is None else first + round(duration * ANALYSIS_RATE)
        scale = np.float32(FULL_SCALE if pcm.dtype == np.int16 else 1)
        return np.asarray(pcm[first:stop], np.float32) / scale

    def samples_of(self, utterance: Utterance) -> NDArray[np.float32]:
        if utterance.recording is None:
            raise ValueError(f"{utterance.id} has no recording")
        return self.samples(utterance.recording, utterance.offset, utterance.duration)

    def derived(
        self, key: str, name: str, compute: Callable[[NDArray[np.float32]], NDArray[Any]]
    ) -> NDArray[Any]:
        """An array computed from the whole recording on first use, and memory-mapped.

        `name` must change whenever `compute` would give another result, as in `pitch-survey-v2`.
        """
        path = self._path(key, f"{name}.npy")
        if not path.exists():
            self._save(path, compute(self.samples(key)))
        return self._load(key, path.name)

    def _load(self, key: str, name: str) -> NDArray[Any]:
        try:
            # Given a Path, NumPy would resolve it: one system call for each folder.
            array: NDArray[Any] = np.load(str(self._path(key, name)), mmap_mode="r")
        except FileNotFoundError:
            raise DataError(
                f"Decoded audio is missing from {self.folder}. Delete that folder and build again."
            ) from None
        return array

    def _path(self, key: str, name: str) -> Path:
        return self.folder / key[:2] / key / name

    @staticmethod
    def _save(path: Path, array: NDArray[Any]) -> None:
        data = io.BytesIO()  # Writing by itself, NumPy would not say that the disk is full.
        np.save(data, array, allow_pickle=False)
        with atomically(path) as partial:
            partial.write_bytes(data.getbuffer())
