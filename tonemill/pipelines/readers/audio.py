"""Decoding audio with ffmpeg's decoders, which read whole the MP3s that libsndfile cuts short."""

from dataclasses import dataclass
from pathlib import Path

import av
import numpy as np
import soxr
from numpy.typing import NDArray

from tonemill.schemas.errors import DataError

AUDIO_SUFFIXES = frozenset({".wav", ".flac", ".ogg", ".opus", ".mp3", ".m4a"})


@dataclass(frozen=True)
class Audio:
    """Mono samples from -1 to 1."""

    samples: NDArray[np.float32]
    rate: int

    @property
    def duration(self) -> float:
        return len(self.samples) / self.rate

    def resampled(self, rate: int) -> "Audio":
        if rate == self.rate:
            return self
        return Audio(soxr.resample(self.samples, self.rate, rate), rate)


def read_audio(path: Path, channel: int | None = None) -> Audio:
    """The whole file at its own rate: one channel, counted from 1, or all of them mixed."""
    blocks = []
    try:
        with path.open("rb") as file, av.open(file, "r") as container:
            if not container.streams.audio:
                raise DataError(f"{path} holds no audio.")
            stream = container.streams.audio[0]
            to_float = av.AudioResampler(format="fltp")
            for frame in container.decode(stream):
                for converted in to_float.resample(frame):
                    planes = converted.to_ndarray()
                    blocks.append(planes.mean(axis=0) if channel is None else planes[channel - 1])
            rate = stream.rate
    except (av.FFmpegError, OSError) as error:
        raise DataError(f"{path} cannot be decoded: {error.strerror}.") from None
    if not blocks:
        raise DataError(f"{path} holds no samples.")
    return Audio(np.concatenate(blocks, dtype=np.float32), rate)
