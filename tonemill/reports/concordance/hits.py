"""A match with its context, times and prosody."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from statistics import fmean
from typing import Any, NamedTuple

import pandas as pd

from tonemill.annotators.text.letters import in_letters
from tonemill.reports.batch import Batch
from tonemill.reports.concordance.matching import find
from tonemill.reports.concordance.query import Query

CONTEXT = 6  # Syllables on either side.

COLUMNS = {
    "utterances": "utterance_id speaker status audio offset".split(),
    "words": "utterance_id word_index text pos lang punctuation_after".split(),
    "syllables": """utterance_id word_index position_in_word text reading surface tone start end
        f0_mean energy_db pause_after break_after""".split(),
}
"""All that a search reads."""

Row = dict[Any, Any]


class Hit(NamedTuple):
    """The columns of the sheet. Times are seconds from the start of the utterance."""

    utterance_id: str
    speaker: str | None
    status: str
    left: str
    match: str
    right: str
    reading: str
    surface: str
    pos: str
    start: float | None
    end: float | None
    duration: float | None
    f0_mean: float | None
    energy_db: float | None
    pause_after: float | None
    break_after: str | None
    audio: str | None
    offset: float | None


def search(query: Query, tables: Batch) -> Iterator[Hit]:
    syllables = _in_context(tables)
    matches = find(query, syllables)
    near = sorted({row for start, end in matches for row in range(start - CONTEXT, end + CONTEXT)})
    chosen = syllables[syllables.index.isin(near)]
    rows = chosen.astype(object).where(chosen.notna(), None).to_dict("index")

    def stretch(start: int, end: int, owner: str) -> list[Row]:
        found = (rows.get(number) for number in range(start, end))
        return [row for row in found if row and row["utterance_id"] == owner]

    for start, end in matches:
        owner = rows[start]["utterance_id"]
        cuts = (start - CONTEXT, start, end, end + CONTEXT)
        yield _hit(*(stretch(first, last, owner) for first, last in pairwise(cuts)))


def _in_context(tables: Batch) -> pd.DataFrame:
    """The syllables, each with the columns of its word and its utterance."""
    words = tables["words"].rename(columns={"text": "word"})
    keys = ["utterance_id", "word_index"]
    rows = tables["syllables"].merge(words, on=keys).merge(tables["utterances"], on="utterance_id")
    marks = rows["punctuation_after"].fillna("").mask(rows.duplicated(keys, "last"), "")
    return rows.assign(punctuation_after=marks)


def _hit(left: list[Row], match: list[Row], right: list[Row]) -> Hit:
    first, last = match[0], match[-1]
    timed = first["start"] is not None and last["end"] is not None
    hertz, levels = (_known(row[name] for row in match) for name in ("f0_mean", "energy_db"))
    tags = (row["pos"] for row in match if row is first or row["position_in_word"] == 0)
    return Hit(
        utterance_id=first["utterance_id"],
        speaker=first["speaker"],
        status=first["status"],
        left=_text(left),
        match=_text(match).removesuffix(last["punctuation_after"]),
        right=last["punctuation_after"] + _text(right),
        reading=_romanized(match, "reading"),
        surface=_romanized(match, "surface"),
        pos=" ".join(filter(None, tags)),
        start=first["start"],
        end=last["end"],
        duration=round(last["end"] - first["start"], 6) if timed else None,
        f0_mean=round(fmean(hertz), 1) if hertz else None,
        energy_db=round(max(levels), 1) if levels else None,
        pause_after=last["pause_after"],
        break_after=last["break_after"],
        audio=first["audio"],
        offset=first["offset"],
    )


def _known(values: Iterable[float | None]) -> list[float]:
    return [value for value in values if value is not None]


def _text(rows: Sequence[Row]) -> str:
    """Han runs on, and letters are kept apart by a hyphen or a space."""
    text = ""
    for row in rows:
        if in_letters(text[-1:]) and in_letters(row["text"][:1]):
            text += _joint(row)
        text += row["text"] + row["punctuation_after"]
    return text


def _romanized(rows: Sequence[Row], column: str) -> str:
    return "".join(_joint(row) + (row[column] or "?") for row in rows)[1:]


def _joint(row: Row) -> str:
    return " " if row["position_in_word"] == 0 else "-"
