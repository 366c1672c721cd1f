"""Piper's `metadata.csv`, with a speaker column if the corpus has several speakers."""

import csv
import json
from collections.abc import Iterator
from contextlib import contextmanager

from tonemill.pipelines.exports import text
from tonemill.pipelines.exports.job import PHONES, Add, Format, Item, Job, Options
from tonemill.schemas.utterance import UNKNOWN_SPEECH

_PAD, _START, _END, _SPACE = "_", "^", "$", " "


@contextmanager
def _writer(job: Job) -> Iterator[Add]:
    several = len(job.distinct("utterances", "speaker")) > 1
    rows = csv.writer(job.out.stream("metadata.csv"), delimiter="|", lineterminator="\n")
    # Piper takes each letter of a text for a phoneme, so longer phones have to go as numbers.
    ids = _phoneme_ids(job) if job.options.text == PHONES else None

    def add(item: Item) -> None:
        cells = [text.one_line(text.sentence(item.utterance, job.options))]
        if ids:
            padded = [
                s for symbol in (_START, *_symbols(item, job.options)) for s in (symbol, _PAD)
            ]
            cells.append(" ".join(str(ids[symbol]) for symbol in (*padded, _END)))
        rows.writerow([job.save_clip(item).name, *[item.speaker] * several, *cells])

    yield add
    if ids:
        job.out.write("phonemes.json", json.dumps(ids, indent=1) + "\n")


def _phoneme_ids(job: Job) -> dict[str, int]:
    columns = ("initial", "final", "tone", "surface_tone")
    found = (symbol for column in columns for symbol in job.distinct("syllables", column))
    symbols = dict.fromkeys([_PAD, _START, _END, _SPACE, UNKNOWN_SPEECH, *text.PAUSE_MARKS, *found])
    return {symbol: number for number, symbol in enumerate(symbols)}


def _symbols(item: Item, options: Options) -> Iterator[str]:
    """Initials, finals and tones, with a pause mark or a space after each word."""
    for word in item.utterance.words:
        for syllable in word.syllables:
            parts = text.parts(syllable, word.lang or item.utterance.lang, options.tones)
            yield from filter(None, parts)
        marks = text.plain_punctuation(word.punctuation_after or "")
        yield next((mark for mark in marks if mark in text.PAUSE_MARKS), _SPACE)


FORMAT = Format(_writer, "text tones sample_rate trim", Options(sample_rate=22_050))
