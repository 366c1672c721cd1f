"""Findings about the files in `corrections/`."""

from tonemill.schemas.findings.finding import Code

CORRECTED = Code(
    "corrected",
    "resolve",
    "info",
    "A correction was read. The message says what it changed.",
    "Nothing to do.",
)
EXCLUDED = Code(
    "excluded",
    "normalize",
    "error",
    "A sheet in corrections/ excludes the utterance.",
    "Empty its `exclude` cell to bring it back.",
)
STALE_CORRECTION = Code(
    "stale_correction",
    "resolve",
    "warning",
    "A correction does not fit the utterance's transcript or audio, so it was not applied.",
    "Export the utterance again and redo the edit, or remove the correction.",
)
BAD_CORRECTION = Code(
    "bad_correction",
    "resolve",
    "warning",
    "A correction cannot be read or contradicts itself, so it was not applied.",
    "Fix what the message names, and build again.",
)
UNMATCHED_CORRECTION = Code(
    "unmatched_correction",
    "resolve",
    "warning",
    "A correction names no utterance of the corpus.",
    "Give the file the name that `tonemill export` gave it, or fix the id in the sheet.",
)
