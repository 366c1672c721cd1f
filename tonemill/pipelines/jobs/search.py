"""Searching a project's tables, and writing out what was found."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from tonemill.pipelines.exports.clips import Clips, write_wav
from tonemill.pipelines.exports.names import FileNames
from tonemill.pipelines.files import atomically
from tonemill.pipelines.project import Project
from tonemill.pipelines.sheet_writer import write_sheet
from tonemill.pipelines.tables.parts import batches_of, read_batch
from tonemill.reports.batch import as_frame
from tonemill.reports.concordance.hits import COLUMNS, Hit, search
from tonemill.reports.concordance.query import Query
from tonemill.schemas.errors import DataError, UsageError

CLIPS_INDEX = "hits.csv"


def search_project(project: Project, query: Query) -> Iterator[Hit]:
    for batch in batches_of(project):
        tables = {name: as_frame(read_batch(batch, name, read)) for name, read in COLUMNS.items()}
        yield from search(query, tables)


def cut_clips(project: Project, hits: Sequence[Hit], folder: Path) -> int:
    """Write a WAV file for each hit that has times, and a sheet of them. Return how many."""
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise UsageError(f"{folder} is not empty. Give --clips a new or empty folder.")
    timed = [hit for hit in hits if hit.audio is not None and hit.duration]
    if not timed:
        raise DataError("No match has times, so there is no clip to cut.")
    with (
        atomically(folder.resolve()) as partial,
        Clips(project, (str(h.audio) for h in timed)) as clips,
    ):
        partial.mkdir()
        files = list(_file_names(timed))
        for hit, file in zip(timed, files, strict=True):
            start = (hit.offset or 0) + (hit.start or 0)
            write_wav(partial / file, clips.cut(str(hit.audio), start, hit.duration or 0))
        rows = ((file, *hit) for hit, file in zip(timed, files, strict=True))
        write_sheet(partial / CLIPS_INDEX, [("file", *Hit._fields), *rows])
    return len(timed)


def _file_names(hits: Sequence[Hit]) -> Iterable[str]:
    """The utterance's name and the match's start in milliseconds."""
    names = FileNames({hit.utterance_id for hit in hits})
    return (
        f"{names.of(hit.utterance_id)}_{round(1000 * (hit.start or 0)):06d}.wav" for hit in hits
    )
