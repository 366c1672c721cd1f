"""Telling the model's points in a PitchTier from a person's.

A PitchTier has no room for text, and by the time that it comes back the model's own track may
have moved. So each of the model's points carries a stamp in its digits below 0.01 Hz, which Praat
keeps when it saves. A point that is moved loses its stamp, and a deleted one leaves a gap in the
stamps' serial numbers.
"""

import zlib
from typing import NamedTuple

from tonemill.pipelines.readers.praat import PitchPoint
from tonemill.schemas.utterance import Utterance

SERIALS = 499
_FORMAT = 1  # Part of the checksum: in a later format's file, every point counts as a person's.
_SCALE = 10**11  # Two decimals of Hz, four of checksum, two of stretch, three of serial number.


class Stamp(NamedTuple):
    stretch: int
    """Stands for the stretch of its recording that the utterance covered."""
    serial: int
    is_last: bool


def stretch_of(utterance: Utterance) -> int:
    return zlib.crc32(f"{utterance.offset:.2f} {utterance.duration or 0:.2f}".encode()) % 100


def stamped(point: PitchPoint, stamp: Stamp) -> PitchPoint:
    centihertz = int(point.hertz * 100)
    payload = stamp.stretch * 1000 + stamp.serial % SERIALS * 2 + stamp.is_last
    digits = centihertz * 10**9 + _checksum(point.time, centihertz, payload) * 10**5 + payload
    return PitchPoint(point.time, digits / _SCALE)


def stamp_of(point: PitchPoint) -> Stamp | None:
    centihertz, rest = divmod(round(point.hertz * _SCALE), 10**9)
    checksum, payload = divmod(rest, 10**5)
    if checksum != _checksum(point.time, centihertz, payload):
        return None
    return Stamp(payload // 1000, payload % 1000 // 2, bool(payload % 2))


def _checksum(time: float, centihertz: int, payload: int) -> int:
    # Never 0, which is what a round number typed by a person has.
    return 1 + zlib.crc32(f"{_FORMAT} {time:.6f} {centihertz} {payload}".encode()) % 9999
