"""Findings about how a transcript is written and read."""

from tonemill.schemas.findings.finding import Code

NOTHING_TO_SAY = Code(
    "nothing_to_say",
    "normalize",
    "error",
    "The transcript has only punctuation or symbols.",
    "Write what is said, or leave the row out.",
)
UNREADABLE_CHARACTER = Code(
    "unreadable_character",
    "normalize",
    "warning",
    "No dictionary has a reading for a character, which is aligned as unknown speech.",
    "Give its reading in a lexicon sheet; `tonemill coverage --unknown` writes one to fill in.",
)
PRIVATE_USE_CHARACTER = Code(
    "private_use_character",
    "normalize",
    "warning",
    "A character belongs to one font, and no table says what it stands for.",
    "Map it to a Unicode character in the `standard` column of a lexicon sheet.",
)
ILLEGAL_SYLLABLE = Code(
    "illegal_syllable",
    "normalize",
    "warning",
    "A romanized syllable does not exist in this language.",
    "Correct it; the message names the wrong part and the nearest legal syllable.",
)
ROMANIZATION_MISMATCH = Code(
    "romanization_mismatch",
    "normalize",
    "warning",
    "The romanization lacks a syllable of the text, has one too many, or is of another text.",
    "Listen, and correct whichever of the two is wrong.",
)
UNLISTED_READING = Code(
    "unlisted_reading",
    "normalize",
    "info",
    "The romanization gives a character a reading that no dictionary does. It is used as given.",
    "Nothing, unless it is a typing error.",
)
FOREIGN_WORD = Code(
    "foreign_word",
    "normalize",
    "info",
    "A word is in letters that are no syllables of this language, so it has no reading.",
    "Give its reading in a lexicon sheet.",
)
UNSPOKEN_SIGN = Code(
    "unspoken_sign",
    "normalize",
    "info",
    "A sign such as + or & has no certain reading here, and is treated as punctuation.",
    "If it is spoken, write it out in words.",
)
