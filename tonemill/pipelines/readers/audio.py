"""Decoding audio with ffmpeg's decoders, which read whole the MP3s that libsndfile cuts short."""

import errno
import os
import struct
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

import av
import numpy as np
import soxr
from av.container import InputContainer

from tonemill.pipelines.readers import limits
from tonemill.pipelines.readers.audio_frames import BLOCK, float_blocks
from tonemill.pipelines.readers.paths import HEADERLESS_SUFFIXES, why_not_a_file
from tonemill.schemas.arrays import Samples
from tonemill.schemas.errors import DataError

# ffmpeg goes by content, and a playlist named x.wav would have it open other files or the network.
_SELF_CONTAINED = (
    "wav,w64,flac,aiff,au,caf,nistsphere,wv,ape,mp3,aac,ac3,ogg,amr,asf,mov,matroska,avi,flv,"
    "mpeg,mpegts,s16le"
)
_GUARDS = {"format_whitelist": _SELF_CONTAINED, "protocol_whitelist": "none"}
_CONTAINER_STARTS = (b"RIFF", b"NIST", b"fLaC", b"OggS")
_LOSSLESS = ("pcm_", "flac", "alac", "wavpack", "ape", "shorten", "wmalossless")
_EXACT_LENGTHS = ("flac", "aiff", "mov")  # An MP3's declared length is often an estimate.
_STREAMED_SIZE = 0xFFFFFFFF  # What a WAV header says when it was written to a pipe.
_DISK_FULL = (errno.ENOSPC, errno.EFBIG, errno.EDQUOT)
_SHORTFALL = 0.25  # Seconds.
_LOUDEST = 2.0**31  # Some programs fill a float WAV with integers' values.


class AudioError(DataError):
    """The file's content is at fault, so trying again would not help."""

    def __init__(self, path: Path, cause: str) -> None:
        super().__init__(path, cause)
        self.cause = cause

    def __str__(self) -> str:
        return "{} {}.".format(*self.args)


@dataclass(frozen=True)
class Audio:
    """Mono samples, at full scale from -1 to 1."""

    samples: Samples
    rate: int

    @property
    def duration(self) -> float:
        return len(self.samples) / self.rate

    def resampled(self, rate: int) -> "Audio":
        if rate == self.rate:
            return self
        return Audio(soxr.resample(self.samples, self.rate, rate), rate)


def read_audio(path: Path, channel: int | None = None, raw_rate: int | None = None) -> Audio:
    """The whole file at its own rate: one channel, counted from 1, or all of them mixed."""
    with open_audio(path, channel, raw_rate) as decoder:
        return Audio(np.concatenate([mixed(block) for block in decoder.blocks()]), decoder.rate)


def mixed(block: Samples) -> Samples:
    mono: Samples = block[0] if len(block) == 1 else block.mean(axis=0)
    return mono


def resampled(blocks: Iterator[Samples], rate: int, new_rate: int) -> Iterator[Samples]:
    if rate == new_rate:
        yield from blocks
    else:
        stream = soxr.ResampleStream(rate, new_rate, 1)
        yield from map(stream.resample_chunk, blocks)
        yield stream.resample_chunk(np.zeros(0, np.float32), last=True)


@contextmanager
def open_audio(path: Path, channel: int | None, raw_rate: int | None) -> Iterator["Decoder"]:
    """Raises `AudioError` for bad content, and a plain `DataError` if the file is out of reach."""
    if fault := why_not_a_file(path):
        raise DataError(f"{path} {fault}.")
    try:
        with path.open("rb") as file:
            missing = _missing_wav_share(file)
            with _container(file, path, raw_rate) as container:
                yield Decoder(container, path, channel, missing)
    except av.FFmpegError:
        raise AudioError(path, "is not audio in a known format, or its header is broken") from None
    except OSError as error:
        if error.filename not in (None, str(path)) or error.errno in _DISK_FULL:
            raise  # The caller's own trouble, such as a full disk.
        raise DataError(f"{path} cannot be read: {error.strerror}.") from None


class Decoder:
    def __init__(
        self, container: InputContainer, path: Path, channel: int | None, missing: float
    ) -> None:
        if not container.streams.audio or container.streams.audio[0].codec_context is None:
            raise AudioError(path, "holds no audio that can be decoded")
        self._container, self._stream = container, container.streams.audio[0]
        self._path, self._channel, self._missing = path, channel, missing
        self.rate: int = self._stream.rate
        if self.rate not in limits.SAMPLE_RATES:
            raise AudioError(path, f"claims a rate of {self.rate:,} Hz, which is out of range")
        self.is_lossy = not self._stream.codec_context.name.startswith(_LOSSLESS)
        self.length = 0
        """The samples decoded so far."""
        self.damage: str | None = None
        """What was wrong with a file that could be decoded all the same."""

    def blocks(self) -> Iterator[Samples]:
        """Channels by samples, a few seconds at a time."""
        for block in float_blocks(self._frames(), self.rate):
            if self._channel and len(block) > 1:
                if self._channel > len(block):
                    cause = f"has {len(block)} channels, but acoustics.channel is {self._channel}"
                    raise AudioError(self._path, cause)
                block = block[self._channel - 1 : self._channel]
            if not (block.min() >= -_LOUDEST and block.max() <= _LOUDEST):
                self.damage = "has samples that are not numbers, which were read as zero"
                block = np.where(np.abs(block) <= _LOUDEST, block, np.float32(0))
            if self.length == 0:
                yield from self._lead_in(len(block))
            self._count(block.shape[1])
            yield block
        if self.length == 0:
            raise AudioError(self._path, "holds no samples")
        self._check_length()

    def _count(self, samples: int) -> None:
        self.length += samples
        if self.length > 3600 * limits.RECORDING_HOURS * self.rate:
            cause = f"is over the limit of {limits.RECORDING_HOURS} hours. Cut it into parts"
            raise AudioError(self._path, cause)

    def _lead_in(self, channels: int) -> Iterator[Samples]:
        """Subtitles count from the first picture, which may come before the first sound."""
        stream, container = self._stream, self._container
        if not any(video.average_rate for video in container.streams.video):
            return
        first_sound = float((stream.start_time or 0) * (stream.time_base or 0))
        delay = first_sound - (container.start_time or 0) / av.time_base
        for done in range(0, count := round(delay * self.rate) if delay > 0.05 else 0, BLOCK):
            self._count(size := min(BLOCK, count - done))
            yield np.zeros((channels, size), np.float32)

    def _frames(self) -> Iterator[av.AudioFrame]:
        """Like ffmpeg, skip what cannot be decoded. At either end, that is usually a tag."""
        seconds, lost_at = 0.0, None
        try:
            for packet in self._container.demux(self._stream):
                try:
                    frames = packet.decode()
                except av.FFmpegError:
                    lost_at = lost_at or seconds
                    continue
                if frames and lost_at:
                    self.damage = f"is damaged at {lost_at:.2f} s, and that stretch was skipped"
                for frame in frames:
                    seconds += frame.samples / (frame.sample_rate or self.rate)
                    yield frame
        except av.FFmpegError:
            self.damage = f"is damaged at {seconds:.2f} s, and the rest could not be read"

    def _check_length(self) -> None:
        actual = self.length / self.rate
        declared = actual / (1 - self._missing)
        if self._container.format.name.startswith(_EXACT_LENGTHS):
            declared = float((self._stream.duration or 0) * (self._stream.time_base or 0))
        if declared > actual + _SHORTFALL:
            self.damage = f"holds {actual:.2f} s, but its header promises {declared:.2f} s"


def _container(file: BinaryIO, path: Path, raw_rate: int | None) -> InputContainer:
    skip = HEADERLESS_SUFFIXES.get(path.suffix.lower())
    has_header = skip is None or file.read(4) in _CONTAINER_STARTS
    file.seek(0)
    if has_header:
        if not os.fstat(file.fileno()).st_size:
            raise AudioError(path, "is empty")
        return av.open(file, "r", container_options=dict(_GUARDS), metadata_errors="ignore")
    if raw_rate is None:
        cause = "has no header. Give its sample rate, as in --set acoustics.raw_rate=16000"
        raise AudioError(path, cause)
    options = {**_GUARDS, "sample_rate": str(raw_rate), "skip_initial_bytes": str(skip)}
    return av.open(file, "r", format="s16le", container_options=options)


def _missing_wav_share(file: BinaryIO) -> float:
    """How much of the data that a WAV header announces is not there. ffmpeg does not tell."""
    size, head = os.fstat(file.fileno()).st_size, file.read(2**12)
    file.seek(0)
    position = 12
    while head.startswith(b"RIFF") and position + 8 <= len(head):
        chunk, length = struct.unpack_from("<4sI", head, position)
        position += 8
        if chunk == b"data":
            is_short = 0 < size - position < length != _STREAMED_SIZE
            return float(1 - (size - position) / length) if is_short else 0.0
        position += length + length % 2
    return 0.0
