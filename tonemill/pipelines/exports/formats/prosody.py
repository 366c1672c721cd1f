"""A row for each syllable: what a prosody generator is given, and what it must predict."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise

import pyarrow as pa
import pyarrow.parquet as pq

from tonemill.pipelines.exports.job import Add, Format, Item, Job, Options
from tonemill.pipelines.sheet_writer import write_rows
from tonemill.pipelines.tables.rows import Row, syllable_rows
from tonemill.schemas.tables import INDEX, SYLLABLES, TEXT

_GROUP_ROWS = 50_000


def _columns(names: str) -> list[pa.Field]:
    return [SYLLABLES.field(name) for name in names.split()]


_SCHEMA = pa.schema(
    [
        *_columns("utterance_id syllable_index word_index"),
        *((name, TEXT) for name in ("speaker", "lang", "split", "word", "pos", "next_pos")),
        *((name, INDEX) for name in ("word_length", "next_word_length")),
        *_columns("position_in_word text reading surface initial final tone surface_tone"),
        *((name, TEXT) for name in ("next_initial", "next_tone", "punctuation_after")),
        *_columns("start end initial_duration final_duration pause_after energy_db"),
        *_columns("f0_mean f0_c0 f0_c1 f0_c2 f0_c3 break_after break_class"),
        *_columns("pitch_state duration_state energy_state"),
    ],
    SYLLABLES.metadata,
)


@contextmanager
def _writer(job: Job) -> Iterator[Add]:
    names = [job.out.only] if job.out.only else ["prosody.parquet", "prosody.csv"]
    sheets = [job.out.stream(name, "utf-8-sig") for name in names if name.lower().endswith(".csv")]
    tables = [
        job.out.streams.enter_context(pq.ParquetWriter(job.out.path(name), _SCHEMA))
        for name in names
        if name.lower().endswith(".parquet")
    ]
    waiting: list[Row] = []

    def flush() -> None:
        for table in tables:
            table.write_table(pa.Table.from_pylist(waiting, _SCHEMA))
        for sheet in sheets:
            write_rows(sheet, ([row.get(name) for name in columns] for row in waiting))
        waiting.clear()

    def add(item: Item) -> None:
        if len(waiting) >= _GROUP_ROWS:
            flush()
        waiting.extend(_rows(item))

    columns = _SCHEMA.names
    for sheet in sheets:
        write_rows(sheet, [columns])
    yield add
    flush()


def _rows(item: Item) -> Iterator[Row]:
    utterance = item.utterance
    rows, words = list(syllable_rows(utterance)), [*utterance.words, None]
    for row, following in pairwise([*rows, {}]):
        word, next_word = utterance.words[row["word_index"]], words[row["word_index"] + 1]
        ends_word = following.get("word_index") != row["word_index"]
        yield row | {
            "speaker": utterance.speaker,
            "lang": word.lang or utterance.lang,
            "split": utterance.split,
            "word": word.text,
            "pos": word.pos,
            "word_length": len(word.syllables),
            "next_pos": next_word and next_word.pos,
            "next_word_length": next_word and len(next_word.syllables),
            "next_initial": following.get("initial"),
            "next_tone": following.get("surface_tone"),
            "punctuation_after": word.punctuation_after if ends_word else None,
        }


FORMAT = Format(
    _writer, "trim", Options(audio=False), needs_times=True, suffixes=(".csv", ".parquet")
)
