"""What an exported TextGrid remembers of its export, in a tier of its own.

When the file comes back, the model's output may have moved. Only the labels as they were exported
can tell which differences are a person's.
"""

import base64
import re
import zlib

import msgspec
import numpy as np
from numpy.typing import NDArray

from tonemill.annotators.text.bare import bare
from tonemill.pipelines.corrections.textgrids.labels import Labels, labels_of
from tonemill.pipelines.readers.audio import Audio
from tonemill.pipelines.readers.praat import Interval, Tier
from tonemill.schemas.errors import DataError, require_format
from tonemill.schemas.utterance import Utterance

FORMAT = 1
TIER = "tonemill"

_NOTICE = "Keep this tier: it tells your edits from the model's."
_HIDDEN_FOR = 0.001  # Seconds: too narrow for Praat to draw the data.
_PACKED = re.compile(r"v(\d{1,6}):([\w=-]+)")
_MOST_BYTES = 2**24
_LOUDNESS_STEP = 0.04  # Seconds.
_SAME_LEVEL = 8  # Of 255. Steady audio has no correlation to go by.
_SAME_AUDIO = 0.9  # The correlation of loudness that denoising and re-encoding stay above.


class Snapshot(msgspec.Struct, array_like=True):
    labels: Labels
    transcript: int
    offset: float
    duration: float
    loudness: bytes
    """Empty if the export had no audio."""

    def has_transcript_of(self, utterance: Utterance) -> bool:
        return self.transcript == _digest(utterance.text_raw)

    def sounds_like(self, audio: Audio) -> bool:
        then, now = np.frombuffer(self.loudness, np.uint8), _loudness(audio)
        size = min(len(then), len(now))
        if 2 * size < len(then):
            return False
        both = np.array([then[:size], now[:size]], np.float64)
        if np.allclose(both[0], both[1], atol=_SAME_LEVEL):
            return True
        return bool(both.std(axis=1).all() and np.corrcoef(both).min() >= _SAME_AUDIO)


def snapshot_of(utterance: Utterance, audio: Audio | None = None) -> Snapshot:
    return Snapshot(
        labels_of(utterance),
        _digest(utterance.text_raw),
        utterance.offset,
        utterance.duration or 0.0,
        _loudness(audio).tobytes() if audio else b"",
    )


def as_tier(snapshot: Snapshot) -> Tier:
    packed = base64.urlsafe_b64encode(zlib.compress(msgspec.json.encode(snapshot), 9)).decode()
    cut = min(_HIDDEN_FOR, snapshot.duration / 2)
    data = Interval(0.0, cut, f"v{FORMAT}:{packed}")
    return Tier(TIER, [data, Interval(cut, snapshot.duration, _NOTICE)])


def from_tier(tier: Tier) -> Snapshot:
    damaged = DataError(
        f"the tier `{TIER}` is damaged. If you remove it, every difference from the "
        "model's labels will count as yours"
    )
    # Removing the tier's one boundary joins its labels, and does no harm.
    found = _PACKED.search("".join(i.text for i in tier.intervals).replace(_NOTICE, ""))
    if found is None:
        raise damaged
    require_format(int(found[1]), FORMAT, f"the tier `{TIER}`")
    try:
        data = zlib.decompressobj().decompress(base64.urlsafe_b64decode(found[2]), _MOST_BYTES)
        return msgspec.json.decode(data, type=Snapshot)
    except (ValueError, zlib.error, msgspec.DecodeError):
        raise damaged from None


def _digest(text: str) -> int:
    return zlib.crc32(bare(text).encode())


def _loudness(audio: Audio) -> NDArray[np.uint8]:
    edges = np.rint(np.arange(0, audio.duration, _LOUDNESS_STEP) * audio.rate).astype(np.intp)
    energy = np.append(0, np.cumsum(np.square(audio.samples, dtype=np.float64)))
    level = np.sqrt(np.diff(energy[edges]))
    scaled: NDArray[np.uint8] = np.rint(255 * level / level.max(initial=1e-9)).astype(np.uint8)
    return scaled
