"""Reading the tables back as records: the inverse of `pipelines/tables/rows.py`."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from tonemill.lexicons.syllable import NEUTRAL_TONE
from tonemill.pipelines.project import Project
from tonemill.pipelines.tables.parts import parts_of
from tonemill.pipelines.tables.rows import Row
from tonemill.schemas.errors import DataError
from tonemill.schemas.findings.finding import Finding
from tonemill.schemas.tables import UTTERANCES
from tonemill.schemas.utterance import Phone, Utterance
from tonemill.schemas.words import Prosody, SpokenSyllable, Word

_OWN_COLUMNS = frozenset(UTTERANCES.names)


@dataclass(frozen=True)
class Frames:
    """An utterance's rows of the `pitch` table. F0 is NaN where the frame is unvoiced."""

    time: NDArray[np.float64]
    f0: NDArray[np.float64]
    repair: NDArray[np.object_]


NO_FRAMES = Frames(np.empty(0), np.empty(0), np.empty(0, object))


class Record(NamedTuple):
    utterance: Utterance
    frames: Frames


def read_utterances(
    project: Project, wanted: Callable[[Row], bool] = lambda row: True, *, pitch: bool = False
) -> Iterator[Record]:
    """Stream the utterances whose row of `utterances` is wanted, one part in memory at a time.

    Frames are read only with `pitch`. What the tables do not hold is left at its default.
    """
    for part in parts_of(project):
        rows = [row for row in part.read("utterances").to_pylist() if wanted(row)]
        if not rows:
            continue
        words, syllables, phones, findings = (
            _by_utterance(part.read(name)) for name in ("words", "syllables", "phones", "findings")
        )
        frames = _frames(part.read("pitch")) if pitch else {}
        for row in rows:
            key = row["utterance_id"]
            utterance = _utterance(row, words[key], syllables[key], phones[key], findings[key])
            _require_whole(utterance, len(syllables[key]))
            yield Record(utterance, frames.get(key, NO_FRAMES))


def _require_whole(utterance: Utterance, syllables: int) -> None:
    """Rows that were dropped from one table would leave a word or a phone with no owner."""
    sizes = [len(word.syllables) for word in utterance.words]
    timed = {phone.syllable_index for phone in utterance.phones} - {None}
    if 0 in sizes or sum(sizes) != syllables or (timed and timed != set(range(syllables))):
        raise DataError(
            f"The tables disagree about {utterance.id!r}. `tonemill validate` says how, and "
            "`tonemill build` writes them again."
        )


def _by_utterance(table: pa.Table) -> dict[str, list[Row]]:
    groups = defaultdict(list)
    for row in table.to_pylist():
        groups[row["utterance_id"]].append(row)
    return groups


def _frames(table: pa.Table) -> dict[str, Frames]:
    ids = table["utterance_id"].combine_chunks().dictionary_encode()
    owners = ids.indices.to_numpy()
    rows = np.split(np.argsort(owners, kind="stable"), np.bincount(owners).cumsum()[:-1])
    columns = [table[name].to_numpy() for name in ("time", "f0", "repair")]
    return {
        key: Frames(*(column[own] for column in columns))
        for key, own in zip(ids.dictionary.to_pylist(), rows, strict=False)
    }


def _utterance(
    row: Row, words: list[Row], syllables: list[Row], phones: list[Row], findings: list[Row]
) -> Utterance:
    spoken = defaultdict(list)
    for syllable in syllables:
        spoken[syllable["word_index"]].append(_syllable(syllable))
    same = "source_id lang text_raw speaker audio duration split text sample_rate align_score"
    return Utterance(
        **_pick(row, f"{same} speech_rate articulation_rate"),
        id=row["utterance_id"],
        offset=row["offset"] or 0.0,
        extras={k: v for k, v in row.items() if k not in _OWN_COLUMNS and v is not None},
        findings=tuple(
            Finding(**_pick(f, "code stage severity message start end")) for f in findings
        ),
        words=tuple(_word(word, spoken[word["word_index"]], row["lang"]) for word in words),
        phones=tuple(map(_phone, phones)),
        corrected=_corrected(row),
    )


def _word(row: Row, syllables: list[SpokenSyllable], utterance_lang: str) -> Word:
    return Word(
        **_pick(row, "text char_start char_end pos in_lexicon punctuation_after"),
        syllables=tuple(syllables),
        lang=None if row["lang"] == utterance_lang else row["lang"],
        corrected=_corrected(row),
    )


def _syllable(row: Row) -> SpokenSyllable:
    contour = (row["f0_c0"], row["f0_c1"], row["f0_c2"], row["f0_c3"])
    prosody = Prosody(
        **_pick(row, "energy_db f0_mean break_after break_class"),
        **_pick(row, "pitch_state duration_state energy_state"),
        f0_coefficients=None if None in contour else contour,
    )
    return SpokenSyllable(
        **_pick(row, "text reading reading_source surface tone_source"),
        neutral=row["surface_tone"] == NEUTRAL_TONE,
        prosody=prosody,
        corrected=_corrected(row),
    )


def _phone(row: Row) -> Phone:
    times = _pick(row, "start end syllable_index score")
    return Phone(row["phone"], **times, corrected=bool(row["corrected"]))


def _pick(row: Row, columns: str) -> Row:
    return {column: row[column] for column in columns.split()}


def _corrected(row: Row) -> tuple[str, ...]:
    return tuple((row["corrected"] or "").split())
