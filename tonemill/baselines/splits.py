"""A split of a project, read from the public tables, and its audio."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import inf

from tqdm import tqdm

from tonemill.pipelines.exports.clips import Clips
from tonemill.pipelines.exports.records import Record, read_utterances
from tonemill.pipelines.project import Project
from tonemill.pipelines.readers.audio import Audio
from tonemill.pipelines.tables.rows import Row
from tonemill.pipelines.tables.table_files import table_rows
from tonemill.schemas.utterance import Utterance


@dataclass(frozen=True)
class Split:
    """The utterances of one split that are in the project's main language."""

    project: Project
    name: str
    statuses: tuple[str, ...] = ("ok",)
    speaker: str | None = None
    """None is everyone, and "" is the rows without a speaker."""

    @property
    def lang(self) -> str:
        return self.project.settings().ingest.lang

    def texts(self) -> Iterator[Utterance]:
        """Every utterance, with or without audio, a part of the tables at a time."""
        lang = self.lang
        records = read_utterances(self.project, lambda row: self._holds(row, lang))
        return (record.utterance for record in records)

    def spoken(self, most_seconds: float = inf, *, pitch: bool = False) -> list[Record]:
        """The aligned utterances: all, or about `most_seconds` of them, spread evenly."""
        lang, columns = self.lang, ("split", "status", "lang", "speaker", "duration")
        rows = (r for r in table_rows(self.project, "utterances", columns) if self._holds(r, lang))
        share = most_seconds / max(sum(row["duration"] or 0.0 for row in rows), 1e-9)
        owed = 0.0

        def wanted(row: Row) -> bool:
            nonlocal owed
            if not (self._holds(row, lang) and row["audio"] and row["duration"]):
                return False
            owed += min(share, 1.0) * row["duration"]
            if taken := owed > 0:
                owed -= row["duration"]
            return bool(taken)

        records = read_utterances(self.project, wanted, pitch=pitch)
        return [record for record in records if record.utterance.phones]

    def _holds(self, row: Row, lang: str) -> bool:
        chosen = self.speaker in (None, row["speaker"] or "") and row["status"] in self.statuses
        return chosen and row["split"] == self.name and row["lang"] == lang


def audio_of(
    project: Project, utterances: Sequence[Utterance], rate: int | None, label: str
) -> Iterator[Audio]:
    """Each utterance's samples, at `rate` or else at its recording's own, behind a progress bar."""
    with Clips(project, (utterance.audio or "" for utterance in utterances)) as clips:
        for utterance in tqdm(utterances, label, leave=False, disable=None, unit=" utterances"):
            yield clips.cut(utterance.audio or "", utterance.offset, utterance.duration or 0, rate)
