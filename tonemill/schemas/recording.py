"""A recording, as `ingest` finds it and as `acoustics` describes it."""

from msgspec import Struct

from tonemill.schemas.findings.finding import Finding

ANALYSIS_RATE = 16_000
"""Every recording is analysed as mono audio at this rate, in Hz."""


class AudioFile(Struct, frozen=True, omit_defaults=True):
    """A file that the source names."""

    audio: str
    """The path as the source gives it."""
    content_hash: str
    first_use: bool = True
    """False if an earlier shard, or an earlier name, has the same content."""
    same_as: str | None = None
    """The earlier path that has the same content."""


class Recording(Struct, frozen=True, omit_defaults=True):
    """What decoding showed. A file that cannot be decoded has findings alone."""

    key: str | None = None
    duration: float | None = None
    sample_rate: int | None = None
    """The file's own rate."""
    findings: tuple[Finding, ...] = ()
