"""Measuring the coverage of a project or a text file, and writing its unknown words as a sheet."""

from collections.abc import Sequence
from pathlib import Path

from tonemill.pipelines.readers.decoding import read_batches
from tonemill.pipelines.readers.sheets import read_sheet
from tonemill.pipelines.sheet_writer import write_sheet
from tonemill.pipelines.user_lexicons.loading import load_lexicon
from tonemill.pipelines.user_lexicons.rows import FORMAT
from tonemill.pipelines.user_lexicons.sheets import require_sheet_name
from tonemill.reports.coverage.summary import Coverage, summarize
from tonemill.reports.coverage.tally import Tally, tally_tables
from tonemill.schemas.errors import DataError, UsageError

_HEADER = "word reading proposed frequency example pos standard lang format".split()
_FILLED_BY_USER = ("reading", "pos", "standard")


def project_coverage(
    folder: Path, lexicons: Sequence[Path] = (), encoding: str | None = None
) -> Coverage:
    """The project's words as they were built, looked up in its lexicons and in these."""
    from tonemill.pipelines.project import Project
    from tonemill.pipelines.tables.corpus import Corpus

    project = Project.open(folder)
    ingest = project.settings().ingest
    tally = Tally()
    for frames in Corpus(folder).batches("utterances", "words", "syllables"):
        tally += tally_tables(*frames)
    paths = [*project.given("lexicons"), *lexicons]
    return summarize(
        tally,
        lambda lang: load_lexicon(
            lang, paths, main_lang=ingest.lang, encoding=encoding or ingest.encoding
        ),
    )


def text_coverage(
    path: Path, lang: str, lexicons: Sequence[Path] = (), encoding: str | None = None
) -> Coverage:
    from tonemill.pipelines.jobs.annotate import TextPipeline

    pipeline = TextPipeline(lang, lexicons, encoding=encoding)
    tally = Tally()
    for lines in read_batches(path, encoding):
        for line, (words, _) in zip(lines, pipeline.annotate_all(lines), strict=True):
            tally.add(lang, line, words)
    return summarize(tally, lambda code: load_lexicon(code, lexicons, encoding=encoding))


def require_free(path: Path) -> None:
    """Only a sheet of unknown words in which nothing is filled in yet may be replaced."""
    require_sheet_name(path)
    if path.exists() and not _is_blank_sheet(path):
        raise UsageError(f"{path} exists and may hold your work. Choose another name.")


def write_unknown_words(path: Path, coverage: Coverage) -> None:
    """`reading` is left empty, so that a proposal never passes for a person's reading."""
    rows = [
        (u.word, "", u.proposed or "", u.count, u.example, "", "", u.lang, FORMAT)
        for u in coverage.unknown
    ]
    path.parent.mkdir(parents=True, exist_ok=True)
    write_sheet(path, [_HEADER, *rows])


def _is_blank_sheet(path: Path) -> bool:
    try:
        sheet = read_sheet(path, dict.fromkeys(_HEADER, ()), _HEADER)
        filled = any(row.fields[column] for row in sheet.records for column in _FILLED_BY_USER)
    except DataError:
        return False
    return not filled and len(sheet.columns) == len(_HEADER)
