"""Findings about the files and rows of a source."""

from tonemill.schemas.findings.finding import Code

MISSING_AUDIO = Code(
    "missing_audio",
    "ingest",
    "error",
    "The recording does not exist.",
    "Fix the path, which is absolute or relative to the manifest.",
)
MISSING_TRANSCRIPT = Code(
    "missing_transcript",
    "ingest",
    "error",
    "The recording has no transcript beside it.",
    "Add a .txt or .lab file with the same name as the recording.",
)
EMPTY_TRANSCRIPT = Code(
    "empty_transcript",
    "ingest",
    "error",
    "The transcript is empty.",
    "Transcribe the recording, or remove the row.",
)
BAD_ROW = Code(
    "bad_row",
    "ingest",
    "error",
    "A row or transcript file cannot be read.",
    "Fix the line that the message names.",
)
DUPLICATE_ID = Code(
    "duplicate_id",
    "ingest",
    "warning",
    "An earlier row has the same id, so this one was given a suffix.",
    "Give every row its own id.",
)
UNREADABLE_AUDIO = Code(
    "unreadable_audio",
    "acoustics",
    "error",
    "The recording cannot be decoded.",
    "Copy or convert the file again.",
)
SEGMENT_OUTSIDE_AUDIO = Code(
    "segment_outside_audio",
    "acoustics",
    "warning",
    "The row ends well after its recording does, so it was cut short.",
    "Check the row's start and end, which are in seconds.",
)
EMPTY_SEGMENT = Code(
    "empty_segment",
    "acoustics",
    "error",
    "The row starts after its recording ends.",
    "Check the row's start and end, which are in seconds.",
)
