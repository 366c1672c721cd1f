"""Findings about pitch tracks."""

from tonemill.schemas.findings.finding import Code

UNVOICED_SYLLABLE = Code(
    "unvoiced_syllable",
    "pitch",
    "info",
    "A syllable's final has no voiced frame, so it has no contour.",
    "Short, creaky and whispered syllables are like this. Otherwise check its boundaries.",
)
SPLIT_VOICING = Code(
    "split_voicing",
    "pitch",
    "info",
    "A final holds two stretches of voicing with a gap between them.",
    "Unless the voice creaks there, a boundary is wrong: move it in the TextGrid.",
)
PITCH_JUMP = Code(
    "pitch_jump",
    "pitch",
    "warning",
    "Pitch jumps by over half an octave inside a syllable, and no repair explains it.",
    "Look at the track in Praat, and save a corrected PitchTier if it is wrong.",
)
PITCH_OUT_OF_RANGE = Code(
    "pitch_out_of_range",
    "pitch",
    "warning",
    "A syllable's mean pitch lies over half an octave outside its speaker's range.",
    "Listen for another voice or a noise. If the track is wrong, save a corrected PitchTier.",
)
