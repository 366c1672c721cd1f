"""Cutting clips from the original recordings, each of which is decoded once."""

import wave
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import BinaryIO, Self

import numpy as np

from tonemill.pipelines.exports.names import hashed_name
from tonemill.pipelines.project import Project
from tonemill.pipelines.readers.audio import Audio, mixed, open_audio
from tonemill.pipelines.store import FULL_SCALE
from tonemill.schemas.errors import DataError

_END_TOLERANCE = 0.02  # Seconds.


class Clips:
    """Cuts clips in any order. `expected` names the recording of every clip that will be cut.

    A recording is decoded into a temporary file, which is kept until its last clip is cut.
    """

    def __init__(self, project: Project, expected: Iterable[str] | Counter[str]) -> None:
        self._settings = project.settings()
        self._root = project.audio_root(self._settings)
        self._remaining = Counter(expected)
        self._decoded: dict[str, tuple[Path, int]] = {}
        self._spool = TemporaryDirectory(prefix="tonemill-clips-", ignore_cleanup_errors=True)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._spool.cleanup()

    def cut(self, audio: str, start: float, duration: float, rate: int | None = None) -> Audio:
        """A stretch of a recording, in seconds, at `rate` or else at the recording's own."""
        try:
            path, own_rate = self._decoded.get(audio) or self._decode(audio)
            skipped = round(start * own_rate) * np.float32().itemsize
            samples = np.fromfile(path, np.float32, round(duration * own_rate), offset=skipped)
        finally:
            self.skip(audio)
        clip = Audio(samples, own_rate)
        if not len(samples) or clip.duration < duration - _END_TOLERANCE:
            raise DataError(
                f"{self._root / audio} is shorter than it was. Build the project again."
            )
        return clip.resampled(rate or own_rate)

    def skip(self, audio: str) -> None:
        """Expect one clip fewer from this recording."""
        self._remaining[audio] -= 1
        if self._remaining[audio] <= 0:
            del self._remaining[audio]
            if decoded := self._decoded.pop(audio, None):
                decoded[0].unlink()

    def _decode(self, audio: str) -> tuple[Path, int]:
        path, settings = Path(self._spool.name, hashed_name(audio)), self._settings.acoustics
        with (
            path.open("wb") as file,
            open_audio(self._root / audio, settings.channel, settings.raw_rate) as decoder,
        ):
            for block in decoder.blocks():
                file.write(mixed(block).astype(np.float32).tobytes())
        self._decoded[audio] = path, decoder.rate
        return path, decoder.rate


def write_wav(target: Path | BinaryIO, audio: Audio) -> None:
    """Mono 16-bit PCM, which every consumer reads."""
    pcm = np.clip(np.rint(audio.samples * FULL_SCALE), -FULL_SCALE, FULL_SCALE - 1)
    with wave.open(str(target) if isinstance(target, Path) else target, "wb") as file:
        file.setparams((1, 2, audio.rate, len(pcm), "NONE", ""))
        file.writeframes(pcm.astype(np.int16).tobytes())
