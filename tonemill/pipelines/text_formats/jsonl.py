"""JSON Lines: one object for each line of text."""

from collections.abc import Sequence

import msgspec

from tonemill.schemas.words import Word


def json_line(text: str, words: Sequence[Word]) -> str:
    record = {"text": text, "words": [_word(word) for word in words]}
    line = msgspec.json.encode(record).decode()
    # JSON allows these raw, but many readers of lines break at them.
    for separator in "\x85\u2028\u2029":
        line = line.replace(separator, f"\\u{ord(separator):04x}")
    return f"{line}\n"


def _word(word: Word) -> dict[str, object]:
    syllables = [
        {
            "text": syllable.text,
            "reading": syllable.reading,
            "surface": syllable.surface,
            "reading_source": syllable.reading_source,
        }
        for syllable in word.syllables
    ]
    return {"text": word.text, "pos": word.pos, "syllables": syllables}
