"""A corpus and a dictionary for the Montreal Forced Aligner."""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager

from tonemill.pipelines.exports import text
from tonemill.pipelines.exports.job import Add, Format, Item, Job, LeftOutError, Options
from tonemill.schemas.utterance import UNKNOWN_SPEECH

_NUMBER = re.compile(r"[\d.]+")


@contextmanager
def _writer(job: Job) -> Iterator[Add]:
    dictionary: set[text.Entry] = set()

    def add(item: Item) -> None:
        # MFA looks words up in this form.
        entries = [
            (unicodedata.normalize("NFKC", word).lower().replace(" ", "_"), phones)
            for word, phones in text.entries(item.utterance, job.options)
        ]
        if any(_NUMBER.fullmatch(phones[0]) for _, phones in entries):
            raise LeftOutError("with a phone that MFA would take for a probability")
        folder = f"corpus/{item.speaker}"
        job.save_clip(item, folder)
        job.out.write_lines(f"{folder}/{item.name}.lab", [" ".join(word for word, _ in entries)])
        # A word with an unknown syllable is unknown speech as a whole.
        dictionary.update((w, (UNKNOWN_SPEECH,) if UNKNOWN_SPEECH in p else p) for w, p in entries)

    yield add
    lines = (f"{word}\t{' '.join(phones)}" for word, phones in sorted(dictionary))
    job.out.write_lines("dictionary.txt", lines)


FORMAT = Format(_writer, "text tones sample_rate trim", Options(sample_rate=16_000))
