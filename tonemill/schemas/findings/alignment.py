"""Findings about how a transcript fits its audio."""

from tonemill.schemas.findings.finding import Code

ALIGNMENT_FAILED = Code(
    "alignment_failed",
    "align",
    "error",
    "The transcript cannot be laid over the audio at all.",
    "Check that the row names the right recording, start and end.",
)
