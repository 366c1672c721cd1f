"""A row's audio, as `ingest` finds it and as `acoustics` describes it."""

from msgspec import Struct

from tonemill.schemas.findings.finding import Finding

ANALYSIS_RATE = 16_000
"""Every recording is analysed as mono audio at this rate, in Hz."""


class Clip(Struct, frozen=True, omit_defaults=True):
    """The stretch of a file that a row names. It holds nothing of the transcript."""

    id: str
    audio: str
    """The path as the source gives it."""
    content_hash: str
    first_use: bool = True
    """False if an earlier row has the same content, under any name."""
    offset: float = 0.0
    duration: float | None = None
    stated_length: float | None = None
    """What the source says that the whole file lasts."""


class Recording(Struct, frozen=True, omit_defaults=True):
    """What decoding showed. It holds no file name, since copies of a file share it."""

    duration: float | None = None
    """None if the file cannot be decoded."""
    sample_rate: int | None = None
    """The file's own rate."""
    fault: str | None = None
    """What is wrong with the file, worded to follow its name."""
    fingerprint: str = ""
    """Equal for files that decode to the same samples."""
    is_lossy: bool = False
    bandwidth: float | None = None
    """The frequency in Hz above which the file holds nothing, if there is one."""


class CheckedClip(Struct, frozen=True, omit_defaults=True):
    """What `acoustics` adds to the utterance with this id."""

    id: str
    findings: tuple[Finding, ...] = ()
    recording: str | None = None
    sample_rate: int | None = None
    duration: float | None = None
