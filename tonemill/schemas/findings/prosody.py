"""Findings about tones and breaks."""

from tonemill.schemas.findings.finding import Code

TONE_MISMATCH = Code(
    "tone_mismatch",
    "prosody",
    "info",
    "A syllable's contour fits another of its speaker's tones far better than `surface_tone`.",
    "Listen to it. If the speaker said another tone or word, correct the syllable.",
)
BREAKS_BY_THRESHOLDS = Code(
    "breaks_by_thresholds",
    "prosody",
    "info",
    "The corpus is too small to train the prosody model, so fixed thresholds labelled its breaks.",
    "Add connected speech to get fitted breaks and prosodic states.",
)
