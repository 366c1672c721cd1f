"""From a codec's frames to blocks of floats."""

from collections.abc import Iterator
from itertools import chain, groupby

import av
import numpy as np

from tonemill.schemas.arrays import Samples

BLOCK = 2**16

# The value of silence, and of full scale above it, for each of ffmpeg's types of sample.
_SCALES = {"u8": (128, 128), "s16": (0, 2**15), "s32": (0, 2**31), "flt": (0, 1), "dbl": (0, 1)}


def float_blocks(frames: Iterator[av.AudioFrame], rate: int) -> Iterator[Samples]:
    """Channels by samples. Files joined end to end can change their rate or channels midway."""
    for (own_rate, _, sample_type), run in groupby(frames, _setup):
        batches = _batches(run)
        # Each of PyAV's converters holds memory and threads until the garbage collector finds it.
        if own_rate != rate or sample_type.removesuffix("p") not in _SCALES:
            batches = _converted(batches, rate)
        yield from map(_floats, batches)


def _setup(frame: av.AudioFrame) -> tuple[int, int, str]:
    return frame.sample_rate, frame.layout.nb_channels, frame.format.name


def _batches(frames: Iterator[av.AudioFrame]) -> Iterator[av.AudioFrame]:
    """Converting a codec's small frames one by one would cost more than decoding them."""
    queue = av.AudioFifo()
    for frame in frames:
        frame.pts = None
        queue.write(frame)
        if queue.samples >= BLOCK and (batch := queue.read()):
            yield batch
    if queue.samples and (batch := queue.read()):
        yield batch


def _converted(frames: Iterator[av.AudioFrame], rate: int) -> Iterator[av.AudioFrame]:
    converter = av.AudioResampler("fltp", rate=rate)
    for frame in chain(frames, [None]):
        yield from converter.resample(frame)


def _floats(frame: av.AudioFrame) -> Samples:
    values = frame.to_ndarray()
    if frame.format.is_packed:
        values = values.reshape(-1, frame.layout.nb_channels).T
    silence, scale = _SCALES[frame.format.name.removesuffix("p")]
    with np.errstate(all="ignore"):  # The decoder reports samples that are not numbers.
        return (np.ascontiguousarray(values, np.float32) - silence) / np.float32(scale)
