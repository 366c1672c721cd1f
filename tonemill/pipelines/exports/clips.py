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
from tonemill.pipelines.readers.audio import Audio, read_audio
from tonemill.pipelines.store import FULL_SCALE
from tonemill.schemas.errors import DataError

_END_TOLERANCE = 0.02  # Seconds.


class Clips:
    """Cuts clips in any order. `expected` names the recording of every clip that will be cut.

    One recording is in memory at a time. Another that is still needed waits in a temporary file.
    """

    def __init__(self, project: Project, expected: Iterable[str] | Counter[str]) -> None:
        self._settings = project.settings()
        self._root = project.audio_root(self._settings)
        self._remaining = Counter(expected)
        self._latest: tuple[str, Audio] | None = None
        self._waiting: dict[str, tuple[Path, int]] = {}
        self._spool = TemporaryDirectory(prefix="tonemill-clips-", ignore_cleanup_errors=True)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._spool.cleanup()

    def cut(self, audio: str, start: float, duration: float, rate: int | None = None) -> Audio:
        """A stretch of a recording, in seconds, at `rate` or else at the recording's own."""
        whole = self._recording(audio)
        first = round(start * whole.rate)
        samples = np.array(whole.samples[first : first + round(duration * whole.rate)])
        clip, length = Audio(samples, whole.rate), whole.duration
        del whole  # Windows cannot delete a file that is still mapped.
        self.skip(audio)
        if start + duration > length + _END_TOLERANCE:
            raise DataError(
                f"{self._root / audio} is shorter than it was. Build the project again."
            )
        return clip.resampled(rate or clip.rate)

    def skip(self, audio: str) -> None:
        """Expect one clip fewer from this recording."""
        self._remaining[audio] -= 1
        if self._remaining[audio] <= 0:
            del self._remaining[audio]
            if waiting := self._waiting.pop(audio, None):
                waiting[0].unlink()

    def _recording(self, audio: str) -> Audio:
        if audio in self._waiting:
            path, rate = self._waiting[audio]
            return Audio(np.memmap(path, np.float32, "r"), rate)
        if self._latest is None or self._latest[0] != audio:
            self._set_aside()
            self._latest = audio, read_audio(self._root / audio, self._settings.acoustics.channel)
        return self._latest[1]

    def _set_aside(self) -> None:
        if self._latest and self._latest[0] in self._remaining:
            audio, whole = self._latest
            path = Path(self._spool.name, hashed_name(audio))
            whole.samples.tofile(path)
            self._waiting[audio] = path, whole.rate
        self._latest = None


def write_wav(target: Path | BinaryIO, audio: Audio) -> None:
    """Mono 16-bit PCM, which every consumer reads."""
    pcm = np.clip(np.rint(audio.samples * FULL_SCALE), -FULL_SCALE, FULL_SCALE - 1)
    with wave.open(str(target) if isinstance(target, Path) else target, "wb") as file:
        file.setparams((1, 2, audio.rate, len(pcm), "NONE", ""))
        file.writeframes(pcm.astype(np.int16).tobytes())
