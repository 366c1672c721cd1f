"""Findings about how a transcript fits its audio."""

from tonemill.schemas.findings.finding import Code

ALIGNMENT_FAILED = Code(
    "alignment_failed",
    "align",
    "error",
    "The transcript cannot be aligned with the audio at all.",
    "Check that the row names the right recording, start and end.",
)
TRANSCRIPT_MISMATCH = Code(
    "transcript_mismatch",
    "align",
    "warning",
    "The transcript seems to belong to other audio.",
    "Listen, and check whether rows or file names have slipped.",
)
MISSING_SYLLABLE = Code(
    "missing_syllable",
    "align",
    "warning",
    "A syllable of the transcript is not in the audio.",
    "Listen, and take the syllable out of the transcript if it was not said.",
)
EXTRA_SYLLABLE = Code(
    "extra_syllable",
    "align",
    "warning",
    "The audio has a syllable that the transcript lacks.",
    "Listen, and add the syllable to the transcript if it was said.",
)
MISREAD_SYLLABLE = Code(
    "misread_syllable",
    "align",
    "warning",
    "A syllable does not sound like its reading.",
    "Listen, then correct the transcript or the reading, or accept it.",
)
UNTRANSCRIBED_SPEECH = Code(
    "untranscribed_speech",
    "align",
    "warning",
    "The audio has speech that the transcript lacks. It is labelled `spn`.",
    "Transcribe it, or leave it out with the row's start and end.",
)
IMPLAUSIBLE_RATE = Code(
    "implausible_speech_rate",
    "align",
    "warning",
    "The transcript is too long or too short for its audio.",
    "Check that the transcript is whole, and the recording's sample rate right.",
)
UNTRANSCRIBED_STRETCH = Code(
    "untranscribed_stretch",
    "align",
    "error",
    "This stretch of a long recording has no text in the transcript.",
    "Transcribe it if you want it in the corpus. The rest of the recording is unaffected.",
)
UNSPOKEN_TEXT = Code(
    "unspoken_text",
    "align",
    "error",
    "This passage of a long transcript was not found in the recording.",
    "Take it out if it was not read, as with a title. The rest of the recording is unaffected.",
)
ROUGH_BOUNDARIES = Code(
    "rough_boundaries",
    "train",
    "warning",
    "The aligner had little speech to learn from, so its boundaries and checks are rough.",
    "Add recordings, or start from a larger project's model with --aligner.",
)
