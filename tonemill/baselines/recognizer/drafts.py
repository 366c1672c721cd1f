"""Draft transcripts of recordings, as the rows of a manifest."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from tonemill.annotators.text.letters import in_letters
from tonemill.baselines.recognizer.transcription import Recognizer
from tonemill.pipelines.readers.audio import AudioError, read_audio
from tonemill.schemas.errors import DataError


def draft_rows(
    recognizer: Recognizer, recordings: Sequence[Path], warn: Callable[[str], None]
) -> Iterator[Sequence[str]]:
    """A row for each piece of each recording. One that cannot be read does not stop the rest."""
    yield "audio", "start", "end", "text", "syllables"
    failed = 0
    for path in recordings:
        try:
            audio = read_audio(path)
        except AudioError as error:
            failed += 1
            warn(str(error))
            continue
        if not (pieces := [piece for piece in recognizer.pieces(audio) if piece.heard.syllables]):
            warn(f"No speech was heard in {path}.")
        for start, end, heard in pieces:
            times = f"{start:.2f}", f"{min(end, audio.duration):.2f}"
            yield str(path), *times, as_prose(heard.text), " ".join(heard.letters)
    if failed:
        raise DataError(f"{failed} of {len(recordings)} recordings could not be read.")


def as_prose(words: str) -> str:
    """Han words run together, and words in letters keep a space on each side."""
    spaced = "".join(f" {word} " if in_letters(word) else word for word in words.split())
    return " ".join(spaced.split())
