"""Findings about the files and rows of a source."""

from tonemill.schemas.findings.finding import Code

MISSING_AUDIO = Code(
    "missing_audio",
    "ingest",
    "error",
    "The recording does not exist, or is not a local file.",
    "Fix the path, which is absolute or relative to the manifest.",
)
MISSING_TRANSCRIPT = Code(
    "missing_transcript",
    "ingest",
    "error",
    "The recording has no transcript.",
    "Add a .txt file with the recording's name, or build from a manifest with a `text` column. "
    "For F0 alone, `tonemill pitch` needs no transcript.",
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
UNKNOWN_LANGUAGE = Code(
    "unknown_language",
    "ingest",
    "error",
    "The row's language is missing, or is not one that tonemill knows.",
    "Write a language code in the `lang` column, or leave it empty and pass --lang.",
)
UNDECODABLE_TEXT = Code(
    "undecodable_text",
    "ingest",
    "warning",
    "Some bytes of the row are not in the file's encoding.",
    "Type the marked character again, and save the file as UTF-8.",
)
OVERLAPPING_INTERVALS = Code(
    "overlapping_intervals",
    "ingest",
    "warning",
    "The interval starts before the previous one on its tier has ended.",
    "Move the boundary, or give each speaker a tier.",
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
DAMAGED_AUDIO = Code(
    "damaged_audio",
    "acoustics",
    "warning",
    "Only part of the recording could be decoded, or it is shorter than its header says.",
    "Copy the file again from the original.",
)
WRONG_DURATION = Code(
    "wrong_duration",
    "acoustics",
    "warning",
    "The row's `duration` is not the length of its recording.",
    "Check that the row names the right file. For a segment, give `start` too.",
)
SILENT_AUDIO = Code(
    "silent_audio",
    "acoustics",
    "error",
    "The recording is silent, or nearly so.",
    "Check the file, the row's times and the setting acoustics.channel.",
)
CLIPPING = Code(
    "clipping",
    "acoustics",
    "warning",
    "The waveform's peaks are cut flat, which distorts the sound.",
    "Record again with less gain, or listen and accept it.",
)
LOW_SNR = Code(
    "low_snr",
    "acoustics",
    "warning",
    "The speech is not much louder than the noise behind it.",
    "Record again somewhere quieter, or listen and accept it.",
)
CUT_OFF_SPEECH = Code(
    "cut_off_speech",
    "acoustics",
    "warning",
    "The recording starts or ends in the middle of loud speech.",
    "Cut it again from the original, with a margin.",
)
TIGHT_SEGMENT = Code(
    "tight_segment",
    "acoustics",
    "info",
    "The row's start or end falls in loud speech, inside a longer recording.",
    "Move the boundary if it divides a syllable.",
)
UPSAMPLED_AUDIO = Code(
    "upsampled_audio",
    "acoustics",
    "warning",
    "The recording was converted up from a much lower sample rate.",
    "Use the original, or accept it if the missing high frequencies do not matter.",
)
DUPLICATE_RECORDING = Code(
    "duplicate_recording",
    "acoustics",
    "warning",
    "An earlier row has exactly the same audio.",
    "Remove one of the rows, or give this one its own recording.",
)
